//! Who may ask, and which request goes where.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::{self, JoinHandle};

use serde_json::{Value, json};

use super::http::{self, MOST_BODY_BYTES, Request, Response};
use super::page;
use super::session::{Reply, Session};

const JSON: &str = "application/json";
/// Browsers refuse an answer whose head is very long.
const MOST_WARNINGS: usize = 12;

pub(crate) struct Server {
    /// With the token.
    pub address: String,
    listening: JoinHandle<()>,
}

impl Server {
    /// Starts to answer, on threads of its own. Without a port it takes a free one.
    pub fn start(session: Session, port: Option<u16>) -> io::Result<Self> {
        let mut secret = [0u8; 16];
        getrandom::fill(&mut secret).map_err(|cause| io::Error::other(cause.to_string()))?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port.unwrap_or(0)))?;
        let prefix = format!("/{:032x}/", u128::from_le_bytes(secret));
        let door = Door { host: listener.local_addr()?.to_string(), prefix };
        let address = format!("http://{}{}", door.host, door.prefix);
        let answer = move |request: &mut Request| match door.admit(request) {
            Some(route) => answer(&session, &route, request),
            None => refuse("403 Forbidden", "open the address that `gdlkit view` printed"),
        };
        Ok(Self { address, listening: thread::Builder::new().spawn(move || http::serve(&listener, answer))? })
    }

    /// Returns only if the server breaks down.
    pub fn wait(self) -> io::Result<()> {
        self.listening.join().map_err(|_| io::Error::other("it has met a defect of its own"))
    }
}

struct Door {
    host: String,
    /// The token between slashes.
    prefix: String,
}

impl Door {
    /// The path after the token. A foreign `Host` is a web page whose name has been pointed at this machine.
    fn admit(&self, request: &Request) -> Option<String> {
        let (start, route) = request.path.split_at_checked(self.prefix.len())?;
        // The time of the comparison does not tell how much of a guess was right.
        let difference = start.bytes().zip(self.prefix.bytes()).fold(0, |sum, (given, own)| sum | (given ^ own));
        let is_own_host = request.header("host") == Some(&self.host);
        let is_own_origin = request.header("origin").is_none_or(|origin| origin == format!("http://{}", self.host));
        (difference == 0 && is_own_host && is_own_origin).then(|| route.to_owned())
    }
}

fn answer(session: &Session, route: &str, request: &mut Request) -> Response {
    type Handler = fn(&Session, &Value) -> Reply;
    let (handler, kind): (Handler, _) = match (request.method.as_str(), route) {
        ("GET", "") => return respond("200 OK", "text/html; charset=utf-8", page::html(session)),
        ("POST", "step") => (Session::step, JSON),
        ("POST", "layout") => (Session::layout, JSON),
        ("POST", "status") => (Session::status, JSON),
        ("POST", "cancel") => (Session::cancel, JSON),
        ("POST", "search") => (Session::search, JSON),
        ("POST", "neighbors") => (Session::neighbors, JSON),
        ("POST", "tune") => (Session::tune, JSON),
        ("POST", "export") => (Session::export, "application/octet-stream"),
        ("POST", "source") => (Session::source, "application/octet-stream"),
        _ => return refuse("404 Not Found", "the viewer serves no other files"),
    };
    let body = match request.accept() {
        Ok(Some(body)) => body,
        Ok(None) => return refuse("413 Content Too Large", &format!("a request has at most {MOST_BODY_BYTES} bytes")),
        Err(cause) => return refuse("400 Bad Request", &format!("cannot read the request: {cause}")),
    };
    let question = match serde_json::from_slice(&body) {
        Ok(question) => question,
        Err(cause) => return refuse("400 Bad Request", &format!("the request is not JSON: {cause}")),
    };
    // The page must hear of a defect, or it would wait for ever.
    match catch_unwind(AssertUnwindSafe(|| handler(session, &question))) {
        Ok(Ok(answer)) => {
            let mut response = respond("200 OK", kind, answer.bytes);
            let warnings = answer.warnings.iter().take(MOST_WARNINGS);
            response.headers.extend(warnings.map(|warning| ("gdlkit-warning", percent_encoded(&warning.to_string()))));
            response
        }
        Ok(Err(cause)) => refuse("422 Unprocessable Content", &cause.to_string()),
        Err(_) => refuse("500 Internal Server Error", "gdlkit has met a defect of its own; see its terminal"),
    }
}

/// A header holds only ASCII, and commas part its values.
fn percent_encoded(text: &str) -> String {
    let encoded =
        |byte: u8| if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("%{byte:02X}") };
    text.bytes().map(encoded).collect()
}

fn refuse(status: &'static str, message: &str) -> Response {
    respond(status, JSON, json!({ "message": message }).to_string().into_bytes())
}

fn respond(status: &'static str, kind: &'static str, body: Vec<u8>) -> Response {
    let headers = [
        ("content-type", kind),
        ("cache-control", "no-store"),
        // A link in a graph must not carry the token away.
        ("referrer-policy", "same-origin"),
        ("x-content-type-options", "nosniff"),
        ("x-frame-options", "DENY"),
    ];
    Response { status, headers: headers.map(|(name, value)| (name, value.to_owned())).into(), body }
}
