//! Prints the routes of one router: `cargo run -p bmp-codec --example routes -- 127.0.0.1:1790`.

use bmp::{Message, MessageReader};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let address = std::env::args().nth(1).unwrap_or("127.0.0.1:1790".into());
    let (socket, _) = std::net::TcpListener::bind(address)?.accept()?;
    let mut reader = MessageReader::new(socket);
    while let Some(message) = reader.next_message()? {
        let Ok(Message::RouteMonitoring(monitoring)) = message else { continue };
        for route in monitoring.routes() {
            let (Some(prefix), peer) = (route.prefix(), monitoring.peer.address()) else { continue };
            println!("{peer} {} {prefix}", if route.is_withdrawn() { "withdraws" } else { "announces" });
        }
    }
    Ok(())
}
