//! Subjects that routers reach over TCP.
//!
//! BMP has no replies. So each case ends with a marker route, and is over when the marker shows in the subject's log or
//! table, or the subject closes the connection. A marker on a connection of its own then shows that the subject is
//! alive and has done with the case, before the next begins.

mod connection;
mod exchange;
mod marker;
mod output;
mod running;
mod series;

pub(super) use series::run;
