//! Whose program is at the other end of a connection. Every user of a machine can reach its
//! loopback address, and the machines that many people share run Linux.

use axum::extract::connect_info::Connected;
use axum::serve::IncomingStream;
use tokio::net::TcpListener;

/// The other end of a connection.
#[derive(Clone, Copy)]
pub struct Peer {
    /// Whether the system says that it is not this user's.
    pub is_another_user: bool,
}

impl Connected<IncomingStream<'_, TcpListener>> for Peer {
    fn connect_info(stream: IncomingStream<'_, TcpListener>) -> Self {
        let tables = ["/proc/net/tcp", "/proc/net/tcp6"].map(std::fs::read_to_string);
        let table = String::from_iter(tables.into_iter().flatten());
        let (theirs, ours) = (stream.remote_addr().port(), stream.io().local_addr());
        Self { is_another_user: ours.is_ok_and(|ours| owners_differ(&table, theirs, ours.port())) }
    }
}

fn owners_differ(table: &str, theirs: u16, ours: u16) -> bool {
    let owner = |from: u16, to: u16| {
        let (from, to) = (format!(":{from:04X}"), format!(":{to:04X}"));
        table.lines().find_map(|line| {
            let cells = Vec::from_iter(line.split_whitespace());
            let [_, local, remote, _, _, _, _, uid, ..] = cells[..] else { return None };
            (local.ends_with(&from) && remote.ends_with(&to)).then_some(uid)
        })
    };
    // The listening socket is joined to port 0.
    owner(theirs, ours).zip(owner(ours, 0)).is_some_and(|(theirs, ours)| theirs != ours)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_connection_is_anothers_if_its_socket_has_another_owner_than_the_listener() {
        let table = "\
            sl local_address rem_address st tx_queue:rx_queue tr:when retrnsmt uid timeout\n\
            0: 0100007F:20E5 00000000:0000 0A 0:0 0:0 0 1000 0\n\
            1: 0100007F:C001 0100007F:20E5 01 0:0 0:0 0 1000 0\n\
            2: 0100007F:C002 0100007F:20E5 01 0:0 0:0 0 1001 0\n";
        assert!(!owners_differ(table, 0xC001, 8421));
        assert!(owners_differ(table, 0xC002, 8421));
        assert!(!owners_differ("", 0xC002, 8421));
    }
}
