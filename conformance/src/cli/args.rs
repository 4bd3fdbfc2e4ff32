//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::formats::{Filter, Form};
use crate::limits::Limits;
use crate::suite::DEFAULT_SEED;

/// A conformance suite, linter, decoder and converter for the BGP Monitoring Protocol.
#[derive(Parser)]
#[command(name = "bmpspec", version, max_term_width = 120)]
#[command(
    after_help = "Exit status: 0 if all is well, 1 if a case failed or the input is at fault, 2 if the command could not run.

Examples:
  bmpspec check capture.pcap
  bmpspec test --subject pmacct"
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
    /// Lay a YAML file over the registry: other numbers, a vendor's TLVs, or a whole new revision
    #[arg(long, global = true, value_name = "FILE", help_heading = "For every command")]
    pub(super) overlay: Vec<PathBuf>,
    #[arg(long, global = true, value_name = "NAME=N", help_heading = "For every command", help = format!("Change a limit: {}", Limits::NAMES))]
    pub(super) limit: Vec<String>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run the suite against our own codec, a decoder, a collector or a router
    #[command(
        after_help = "Examples:\n  bmpspec test\n  bmpspec test --exec './my-decoder' --revision draft-20\n  bmpspec test --exec './my-decoder' --revision v3 --random 500 --save failures.yaml\n  bmpspec test --subject frr --report frr.html"
    )]
    Test(Test),
    /// Judge an exporter's feed, from a file or live
    #[command(
        after_help = "Examples:\n  bmpspec check capture.pcap\n  tcpdump -U -w - port 1790 | bmpspec check -\n  bmpspec check --listen 1790 --duration 60 --report report.html"
    )]
    Check(Check),
    /// Print messages as a tree, as lossless JSON or as events, or the routes that they leave
    #[command(
        after_help = "Examples:\n  bmpspec decode capture.pcap\n  bmpspec decode - --format json < session.bmp\n  bmpspec decode capture.pcap --format table --peer 192.0.2.1"
    )]
    Decode {
        #[command(flatten)]
        sources: Sources,
        /// The revision to read in, such as v3 or draft-20
        #[arg(long, value_name = "R", default_value = "auto")]
        revision: String,
        #[arg(long, value_enum, default_value = "text")]
        format: Form,
        #[command(flatten)]
        filter: Filter,
    },
    /// Turn the JSON of `decode` back into BMP
    #[command(
        after_help = "Example:\n  bmpspec decode in.pcap --format json | jq -c '.peer.as? = 64500' | bmpspec encode - -o out.bmp"
    )]
    Encode {
        /// A file of JSON lines, compressed or not, or - for standard input
        input: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Rewrite sessions in another revision
    #[command(after_help = "Example:\n  bmpspec convert v3.pcap --to draft-20 -o v4.bmp")]
    Convert {
        #[arg(help = INPUT, value_name = "INPUT", required = true)]
        inputs: Vec<PathBuf>,
        /// The revision to read in, such as v3 or draft-20
        #[arg(long, value_name = "R", default_value = "auto")]
        revision: String,
        /// The revision to write
        #[arg(long, value_name = "R")]
        to: String,
        #[command(flatten)]
        output: Output,
    },
    /// Send each session of a capture to a station
    #[command(after_help = "Example:\n  bmpspec replay capture.pcap --to 1790 --rate 1000")]
    Replay {
        #[arg(help = INPUT, value_name = "INPUT", required = true)]
        inputs: Vec<PathBuf>,
        /// The station: HOST:PORT, or a port on loopback
        #[arg(long, value_name = "ADDR")]
        to: String,
        /// Messages a second. The default is as fast as the station takes them
        #[arg(long, value_name = "N", value_parser = positive)]
        rate: Option<f64>,
        /// Keep the connections open for this long after the last message: 30, 90s, 5m or 2h
        #[arg(long, value_name = "TIME", value_parser = duration)]
        hold: Option<Duration>,
    },
    /// Export every case as raw bytes, pcap and JSON
    #[command(after_help = "Example:\n  bmpspec vectors --out vectors --revision draft-20")]
    Vectors {
        /// The folder to write into
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Only these revisions
        #[arg(long, value_name = "R", value_delimiter = ',')]
        revision: Vec<String>,
        /// Write a seed corpus and a dictionary for a fuzzer instead
        #[arg(long)]
        fuzz: bool,
    },
    /// Show a rule with a good and a bad example, or a case, or list the rules
    #[command(
        after_help = "Examples:\n  bmpspec explain update.path-ids\n  bmpspec explain examples/appendix-a-corrected"
    )]
    Explain {
        /// A rule's or a case's ID
        #[arg(value_name = "RULE|CASE")]
        id: Option<String>,
        /// The revision to show it under
        #[arg(long, value_name = "R")]
        revision: Option<String>,
    },
    /// Combine the JSON results of several runs into one matrix
    #[command(after_help = "Example:\n  bmpspec matrix pmacct.json tshark.json -o matrix.html")]
    Matrix {
        /// Results of `test --report FILE.json`
        #[arg(required = true, value_name = "RESULTS")]
        results: Vec<PathBuf>,
        /// An .html or .md file, or an .svg for an overview. The default is Markdown on standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Check, show and compare revisions
    #[command(subcommand, after_help = "Example:\n  bmpspec registry diff draft-20 draft-21")]
    Registry(RegistryCommand),
    /// Write a revision as source code or reference tables
    #[command(after_help = "Example:\n  bmpspec generate wireshark --revision draft-21 -o bmp.lua")]
    Generate {
        #[arg(value_enum)]
        target: Target,
        /// The default is draft-20
        #[arg(long, value_name = "R")]
        revision: Option<String>,
        /// The default is standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Print a shell's completions
    #[command(after_help = "Example:\n  source <(bmpspec completions bash)")]
    Completions {
        #[arg(value_enum)]
        shell: clap_complete::Shell,
    },
}

const INPUT: &str = "Captures, raw streams, OpenBMP records or hex, compressed or not, or - for standard input";

/// Files, or else a station.
#[derive(Args)]
pub(super) struct Sources {
    #[arg(help = INPUT, value_name = "INPUT", required_unless_present_any = ["listen", "connect"], conflicts_with_all = ["listen", "connect", "record"])]
    pub(super) inputs: Vec<PathBuf>,
    /// Be a station that routers connect to. A bare port means loopback
    #[arg(long, value_name = "ADDR")]
    pub(super) listen: Option<String>,
    /// Be a station that connects to these routers. With --duration, it keeps trying until each answers
    #[arg(long, value_name = "ADDR")]
    pub(super) connect: Vec<String>,
    /// Stop a station or a pipe after this long: 30, 90s, 5m or 2h. Ctrl-C stops at any time
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(super) duration: Option<Duration>,
    /// Keep each session's bytes in this folder
    #[arg(long, value_name = "DIR")]
    pub(super) record: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Output {
    /// The default is standard output
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// The default is raw, unless FILE ends in .pcap or .hex
    #[arg(long, value_enum)]
    format: Option<Container>,
}

impl Output {
    pub(super) fn container(&self) -> Container {
        self.format.or_else(|| self.container_by_extension()).unwrap_or(Container::Raw)
    }

    fn container_by_extension(&self) -> Option<Container> {
        let extension = self.output.as_ref()?.extension()?.to_str()?;
        let ignore_case = true;
        Container::from_str(extension, ignore_case).ok()
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Container {
    /// The bytes of the messages, one session after another
    Raw,
    /// One line for each message
    Hex,
    /// A TCP connection for each session
    Pcap,
}

#[derive(Args)]
pub(super) struct Reporting {
    #[arg(long, value_enum, default_value = "text")]
    pub(super) format: TextOrJson,
    /// Also write a .json, .xml (JUnit) or .html file
    #[arg(long, value_name = "FILE")]
    pub(super) report: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

#[derive(Args)]
pub(super) struct Test {
    /// bird, frr, gobgp, pmacct, rotonda, tshark, or a subject file
    #[arg(long, value_name = "NAME|FILE", conflicts_with = "exec")]
    pub(super) subject: Option<String>,
    /// A shell command that reads one raw session and prints events. {revision} is replaced
    #[arg(long, value_name = "CMD")]
    pub(super) exec: Option<String>,
    /// Only these revisions
    #[arg(long, value_name = "R", value_delimiter = ',')]
    pub(super) revision: Vec<String>,
    /// Only the case with this ID, or those whose IDs contain it
    #[arg(long, value_name = "TEXT")]
    pub(super) filter: Option<String>,
    /// Cases that are known to fail. A stale entry or an unexpected pass fails the run
    #[arg(long, value_name = "FILE")]
    pub(super) known_failures: Option<PathBuf>,
    /// Write the list of what failed, for --known-failures
    #[arg(long, value_name = "FILE")]
    pub(super) write_known_failures: Option<PathBuf>,
    /// Also run the vectors of this file
    #[arg(long, value_name = "FILE")]
    pub(super) vectors: Vec<PathBuf>,
    /// Run this many seeded, valid sessions in place of the suite, and shrink those that fail
    #[arg(long, value_name = "N", conflicts_with = "vectors", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub(super) random: Option<u32>,
    /// The seed of those sessions
    #[arg(long, value_name = "S", requires = "random", default_value_t = DEFAULT_SEED)]
    pub(super) seed: u64,
    /// Write the shrunk failures as a file for --vectors
    #[arg(long, value_name = "FILE", requires = "random")]
    pub(super) save: Option<PathBuf>,
    /// Fail on a failed `should` too
    #[arg(long, value_parser = ["warnings"])]
    pub(super) deny: Option<String>,
    /// How long a subject may take over one case or condition, in seconds. The default is its file's, or 8
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(super) timeout: Option<Duration>,
    /// Keep a router's feeds in this folder
    #[arg(long, value_name = "DIR")]
    pub(super) record: Option<PathBuf>,
    #[command(flatten)]
    pub(super) reporting: Reporting,
}

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub(super) sources: Sources,
    /// The revision that the exporter claims, such as v3 or draft-20
    #[arg(long, value_name = "R", default_value = "auto")]
    pub(super) revision: String,
    /// The input starts where its session did, so it must start with an Initiation
    #[arg(long)]
    pub(super) whole_session: bool,
    /// Do not report this rule, or these: `peer.*`
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub(super) allow: Vec<String>,
    /// List the rules that the feed had a chance to break
    #[arg(long)]
    pub(super) exercised: bool,
    /// Fail on warnings too
    #[arg(long, value_parser = ["warnings"])]
    pub(super) deny: Option<String>,
    #[command(flatten)]
    pub(super) reporting: Reporting,
}

#[derive(Subcommand)]
pub(super) enum RegistryCommand {
    /// Find clashes, numbers out of range, dangling references, impossible layouts, and keys with no effect
    #[command(after_help = "Examples:\n  bmpspec registry check\n  bmpspec registry check --overlay acme.yaml")]
    Check {
        /// A folder of YAML to check in place of the built-in registry
        dir: Option<PathBuf>,
        /// Also list the clashes that the built-in files admit to
        #[arg(long)]
        clashes: bool,
        /// Fail on warnings too
        #[arg(long, value_name = "LEVEL", value_parser = ["warnings"])]
        deny: Option<String>,
    },
    /// Print a revision's tables
    #[command(after_help = "Example:\n  bmpspec registry show draft-20")]
    Show { revision: String },
    /// Say what changed between two revisions, and what breaks the wire
    #[command(after_help = "Example:\n  bmpspec registry diff draft-20 draft-21")]
    Diff { from: String, to: String },
    /// Compare with IANA's bmp-parameters.xml, and print the YAML that is missing
    #[command(after_help = "Example:\n  bmpspec registry iana bmp-parameters.xml")]
    Iana {
        file: PathBuf,
        /// The revision that IANA's tables should equal
        #[arg(long, value_name = "R", default_value = "v3")]
        revision: String,
    },
    /// Show what accounts for each MUST, SHOULD and MAY of an RFC or draft, or what a new revision changes in them
    #[command(
        after_help = "Examples:\n  bmpspec registry trace rfc7854.txt\n  bmpspec registry trace draft-ietf-grow-bmp-tlv-22.txt --yaml"
    )]
    Trace {
        /// Its plain text, or - for standard input
        #[arg(value_name = "SPEC.txt")]
        file: PathBuf,
        /// Print its requirements as a file for the registry
        #[arg(long)]
        yaml: bool,
    },
    /// Print a JSON Schema, for completion in an editor
    #[command(after_help = "Example:\n  bmpspec registry schema vectors > vectors.schema.json")]
    Schema {
        #[arg(value_enum, default_value = "registry")]
        of: FileKind,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum FileKind {
    Registry,
    Vectors,
    Subject,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Target {
    /// The codec's types and the revision's table
    Rust,
    /// A Lua dissector
    Wireshark,
    /// A header of constants
    C,
    /// Reference tables
    Markdown,
    /// Every rule, with its section and its cases
    Rules,
}

fn positive(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(number) if (1e-6..=1e9).contains(&number) => Ok(number),
        _ => Err("expected a number above 0".into()),
    }
}

fn duration(text: &str) -> Result<Duration, String> {
    const SECONDS_PER_UNIT: [(&str, f64); 5] = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    const MOST_SECONDS: f64 = 1e9;

    for (unit, seconds) in SECONDS_PER_UNIT {
        if let Some(digits) = text.strip_suffix(unit)
            && let Ok(number) = positive(digits)
        {
            return Ok(Duration::from_secs_f64((number * seconds).min(MOST_SECONDS)));
        }
    }
    Err("expected a time above 0, such as 30, 90s, 5m or 2h".into())
}
