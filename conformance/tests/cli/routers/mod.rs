//! The router scenarios, tried on routers whose faults are known.

mod bgp;
mod exporter;
mod faults;
mod model;
mod relay;
mod verdicts;
