//! Starts the example, and sends it good and bad requests.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// The status, and the body with its bytes escaped.
fn call(address: &str, route: &str, media_type: &str, body: &[u8]) -> (u16, String) {
    let mut stream = TcpStream::connect(address).unwrap();
    let head = format!(
        "{route} HTTP/1.0\r\ncontent-type: {media_type}\r\ncontent-length: {}\r\n\r\n",
        body.len()
    );
    stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
    let mut response = Vec::new();
    stream.read_to_end(&mut response).unwrap();
    let response = response.escape_ascii().to_string().replace("\\\"", "\"");
    let (head, body) = response.split_once(r"\r\n\r\n").unwrap();
    (head.split(' ').nth(1).unwrap().parse().unwrap(), body.into())
}

#[test]
fn answers_good_and_bad_requests() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_http-example"));
    let (mut server, mut address) =
        (Server(command.stdout(Stdio::piped()).spawn().unwrap()), String::new());
    BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut address).unwrap();
    let json = |body: &str| {
        call(address.trim(), "POST /quote", "application/json; charset=utf-8", body.as_bytes())
    };
    let binary = |body: &[u8]| call(address.trim(), "POST /quote", "application/x-protobuf", body);

    let quote = r#"{"total":"500","validUntil":"2030-01-01T00:00:00Z"}"#;
    assert_eq!(json(r#"{"item": "tea", "count": 2}"#), (200, quote.into()));
    let (status, body) = binary(b"\x0a\x03tea\x10\x02");
    assert!(status == 200 && body.starts_with(r"\x08\xf4\x03\x12"), "{status} {body}");

    let cause = r#"count: "two" is not a uint32 (line 1, column 11)"#;
    assert_eq!(json(r#"{"count": "two"}"#), (400, cause.into()));
    let (status, body) = binary(b"\x0a\x09tea");
    assert!(status == 400 && body.starts_with("item: "), "{status} {body}");
    assert_eq!(json(r#"{"item": "gin"}"#).0, 404);
    assert_eq!(call(address.trim(), "POST /quote", "text/plain", b"").0, 415);

    let (status, body) = call(address.trim(), "GET /settings", "text/plain", b"");
    assert!(status == 200 && body.contains(r#""prices":{"tea":250}"#), "{status} {body}");
}
