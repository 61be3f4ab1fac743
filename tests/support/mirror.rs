//! A server of fixed replies on loopback, which stands for a source of downloads.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver};

/// Whole HTTP replies, by their paths.
pub type Replies = HashMap<String, Vec<u8>>;

pub fn reply(body: impl AsRef<[u8]>) -> Vec<u8> {
    let length = body.as_ref().len();
    let head = format!("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n");
    [head.as_bytes(), body.as_ref()].concat()
}

/// A reply without content, such as a redirect or a refusal.
pub fn status(code: u16, header: &str) -> Vec<u8> {
    format!("HTTP/1.1 {code} X\r\n{header}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n")
        .into()
}

/// Serves until the tests end, and returns the address.
pub fn serve(replies: Replies) -> String {
    serve_logged(replies).0
}

/// The same, with the head of each request.
pub fn serve_logged(replies: Replies) -> (String, Receiver<String>) {
    let (log, requests) = mpsc::channel();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let _ = log.send(request.join("\n"));
            let missing = b"HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n";
            let found = replies.get(request[0].split(' ').nth(1).unwrap());
            let _ = stream.write_all(found.map_or(missing, Vec::as_slice));
        }
    });
    (address, requests)
}
