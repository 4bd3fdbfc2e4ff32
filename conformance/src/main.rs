//! The `bmpspec` command.

fn main() -> std::process::ExitCode {
    bmpspec::main(std::env::args_os())
}
