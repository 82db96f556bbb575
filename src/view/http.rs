//! As much of HTTP/1.1 as the page needs, with a thread for each connection.
//!
//! A connection that only waits costs no other its turn: when there are too many, the one that has waited longest goes.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::lock;

/// A request lists the titles that are shown or hidden; this holds a hundred thousand.
pub(super) const MOST_BODY_BYTES: u64 = 4 << 20;
/// Other programs on this machine may have left many cookies for its address.
const MOST_HEAD_BYTES: u64 = 128 << 10;
const MOST_HEADERS: usize = 100;
/// A browser opens six. Some systems allow a process only 256 open files.
const MOST_CONNECTIONS: usize = 128;
/// For each read and write, not for a layout.
const TIMEOUT: Duration = Duration::from_secs(60);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(50);

pub(super) struct Request<'a> {
    pub method: String,
    /// Without the query.
    pub path: String,
    headers: Vec<(String, String)>,
    is_last: bool,
    reader: &'a mut dyn BufRead,
    connection: &'a Connection,
    is_read: bool,
}

pub(super) struct Response {
    /// The code and its words.
    pub status: &'static str,
    pub headers: Vec<(&'static str, String)>,
    pub body: Vec<u8>,
}

/// The connections that are open.
#[derive(Default)]
struct Pool {
    /// Those whose request is not being worked on. The first has waited longest.
    waiting: Vec<Arc<TcpStream>>,
    working: usize,
}

struct Connection {
    stream: Arc<TcpStream>,
    pool: Arc<Mutex<Pool>>,
}

/// Answers for ever.
pub(super) fn serve(listener: &TcpListener, answer: impl Fn(&mut Request) -> Response + Send + Sync + 'static) {
    let (answer, pool) = (Arc::new(answer), Arc::<Mutex<Pool>>::default());
    for stream in listener.incoming() {
        let Ok(stream) = stream else {
            lock(&pool).close_longest_waiting();
            thread::sleep(PAUSE_AFTER_FAILURE);
            continue;
        };
        let Some(connection) = Connection::admit(stream, &pool) else { continue };
        let answer = Arc::clone(&answer);
        // A connection that breaks concerns only the other side, which sees it close.
        _ = thread::Builder::new().spawn(move || connection.converse(&*answer));
    }
}

impl Pool {
    fn close_longest_waiting(&mut self) -> bool {
        let has_one = !self.waiting.is_empty();
        if has_one {
            _ = self.waiting.remove(0).shutdown(Shutdown::Both);
        }
        has_one
    }

    fn forget(&mut self, stream: &Arc<TcpStream>) {
        self.waiting.retain(|other| !Arc::ptr_eq(other, stream));
    }
}

impl Connection {
    fn admit(stream: TcpStream, shared: &Arc<Mutex<Pool>>) -> Option<Self> {
        let (stream, mut pool) = (Arc::new(stream), lock(shared));
        if pool.waiting.len() + pool.working >= MOST_CONNECTIONS && !pool.close_longest_waiting() {
            return None;
        }
        pool.waiting.push(Arc::clone(&stream));
        Some(Self { stream, pool: Arc::clone(shared) })
    }

    fn converse(&self, answer: &impl Fn(&mut Request) -> Response) -> io::Result<()> {
        let stream = &*self.stream;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(TIMEOUT))?;
        stream.set_write_timeout(Some(TIMEOUT))?;
        let mut reader = BufReader::new(stream);
        loop {
            let head = read_head(&mut reader)?;
            let Some(mut request) = Request::parse(&head, &mut reader, self) else {
                Response { status: "400 Bad Request", headers: Vec::new(), body: Vec::new() }.write(stream, true)?;
                break;
            };
            let response = answer(&mut request);
            let is_last = request.is_last || !request.is_read;
            response.write(stream, is_last)?;
            drop(request);
            if is_last {
                break;
            }
        }
        // To close with bytes unread would reset the connection, and the answer could be lost.
        stream.shutdown(Shutdown::Write)?;
        io::copy(&mut reader, &mut io::sink()).map(drop)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        lock(&self.pool).forget(&self.stream);
    }
}

/// The lines up to an empty one, or as many as are allowed.
fn read_head(reader: &mut dyn BufRead) -> io::Result<Vec<u8>> {
    let (mut head, mut reader) = (Vec::new(), reader.take(MOST_HEAD_BYTES));
    while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") && reader.limit() > 0 {
        if reader.read_until(b'\n', &mut head)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    Ok(head)
}

impl<'a> Request<'a> {
    fn parse(head: &[u8], reader: &'a mut dyn BufRead, connection: &'a Connection) -> Option<Self> {
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        parsed.parse(head).ok().filter(httparse::Status::is_complete)?;
        let pair = |header: &httparse::Header| (header.name.into(), String::from_utf8_lossy(header.value).into());
        let mut request = Self {
            method: parsed.method?.into(),
            path: parsed.path?.split('?').next()?.into(),
            headers: parsed.headers.iter().map(pair).collect(),
            is_last: parsed.version == Some(0),
            reader,
            connection,
            is_read: false,
        };
        request.is_last |= request.says("connection", "close");
        Some(request)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    fn says(&self, name: &str, value: &str) -> bool {
        self.header(name).is_some_and(|own| own.eq_ignore_ascii_case(value))
    }

    /// Reads the body, which is `None` if it is too long. From then on the connection keeps its place until the request
    /// is answered. Without this call it is closed after the answer.
    pub fn accept(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.says("expect", "100-continue") {
            (&*self.connection.stream).write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
        }
        let mut body = Vec::new();
        let fits = if self.says("transfer-encoding", "chunked") {
            self.read_chunks(&mut body)?
        } else {
            let length = self.header("content-length").map_or(Ok(0), str::parse).map_err(io::Error::other)?;
            self.read_more(length, &mut body)?
        };
        if fits {
            let mut pool = lock(&self.connection.pool);
            pool.forget(&self.connection.stream);
            pool.working += 1;
            self.is_read = true;
        }
        Ok(fits.then_some(body))
    }

    fn read_chunks(&mut self, body: &mut Vec<u8>) -> io::Result<bool> {
        loop {
            let Ok(httparse::Status::Complete((_, length))) = httparse::parse_chunk_size(&self.read_line()?) else {
                return Err(io::Error::other("a chunk has no size"));
            };
            if !self.read_more(length, body)? {
                return Ok(false);
            }
            // The end of the chunk's line, or the fields after the last chunk.
            while !self.read_line()?.trim_ascii().is_empty() {}
            if length == 0 {
                return Ok(true);
            }
        }
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.reader.take(MOST_HEAD_BYTES).read_until(b'\n', &mut line).map(|_| line)
    }

    /// Tells whether that many more bytes are allowed.
    fn read_more(&mut self, length: u64, body: &mut Vec<u8>) -> io::Result<bool> {
        if length > MOST_BODY_BYTES - body.len() as u64 {
            return Ok(false);
        }
        let is_whole = self.reader.take(length).read_to_end(body)? as u64 == length;
        if is_whole { Ok(true) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }
}

impl Drop for Request<'_> {
    fn drop(&mut self) {
        if self.is_read {
            let mut pool = lock(&self.connection.pool);
            pool.working -= 1;
            pool.waiting.push(Arc::clone(&self.connection.stream));
        }
    }
}

impl Response {
    fn write(&self, mut stream: &TcpStream, is_last: bool) -> io::Result<()> {
        let mut head = format!("HTTP/1.1 {}\r\ncontent-length: {}\r\n", self.status, self.body.len());
        let headers = self.headers.iter().map(|(name, value)| (*name, value.as_str()));
        for (name, value) in headers.chain(is_last.then_some(("connection", "close"))) {
            head.extend([name, ": ", value, "\r\n"]);
        }
        stream.write_all((head + "\r\n").as_bytes())?;
        stream.write_all(&self.body)
    }
}
