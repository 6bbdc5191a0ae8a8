//! An HTTP client that sends exactly the headers that it is given.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};

use serde_json::Value;

use crate::rig::DEADLINE;

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    /// The headers, in lower case.
    pub(super) head: String,
    pub(crate) body: String,
}

impl Reply {
    pub(super) fn read(stream: &TcpStream) -> io::Result<Self> {
        stream.set_read_timeout(Some(DEADLINE))?;
        let (mut reader, mut head) = (BufReader::new(stream), String::new());
        while reader.read_line(&mut head)? > 2 {}
        let head = head.to_lowercase();
        let status = head.split(' ').nth(1).and_then(|code| code.parse().ok());
        let length = head
            .lines()
            .find_map(|line| line.strip_prefix("content-length:")?.trim().parse().ok());
        let mut body = String::new();
        if head.contains("transfer-encoding: chunked") {
            read_chunks(reader, &mut body)?;
        } else {
            reader.take(length.unwrap_or(0)).read_to_string(&mut body)?;
        }
        Ok(Self {
            status: status.ok_or(io::ErrorKind::UnexpectedEof)?,
            head,
            body,
        })
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    #[track_caller]
    pub(super) fn assert_refused(&self, status: u16, cause: &str) {
        assert_eq!(self.status, status, "{self:?}");
        assert!(
            self.json()["error"].as_str().unwrap().contains(cause),
            "{self:?}"
        );
    }
}

fn read_chunks(mut reader: impl BufRead, body: &mut String) -> io::Result<()> {
    loop {
        let mut size = String::new();
        reader.read_line(&mut size)?;
        let size = u64::from_str_radix(size.trim(), 16).map_err(io::Error::other)?;
        if size == 0 {
            return Ok(());
        }
        reader.by_ref().take(size).read_to_string(body)?;
        reader.read_exact(&mut [0; 2])?;
    }
}

/// `line` is like `GET /`. Host is the address unless `headers` has one.
pub(crate) fn exchange(
    address: SocketAddr,
    line: &str,
    headers: &[&str],
    body: &str,
) -> io::Result<Reply> {
    let mut request = format!(
        "{line} HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: {}\r\n",
        body.len()
    );
    if !headers.iter().any(|header| header.starts_with("Host:")) {
        request += &format!("Host: {address}\r\n");
    }
    request.extend(headers.iter().flat_map(|header| [header, "\r\n"]));
    let mut stream = TcpStream::connect(address)?;
    stream.write_all(format!("{request}\r\n{body}").as_bytes())?;
    Reply::read(&stream)
}

#[track_caller]
pub(super) fn send(address: SocketAddr, line: &str, body: &str) -> Reply {
    exchange(address, line, &[], body).unwrap()
}

/// The JSON at `path`, which must be there.
#[track_caller]
pub(crate) fn get(address: SocketAddr, path: &str) -> Value {
    let reply = send(address, &format!("GET {path}"), "");
    assert_eq!(reply.status, 200, "{reply:?}");
    reply.json()
}
