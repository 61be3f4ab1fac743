//! The HTTP side of `serve`: who may ask, and what a browser may do with the answer.

use std::collections::BTreeMap;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;

use axum::Router;
use axum::body::Bytes;
use axum::extract::{ConnectInfo, Query, Request, State};
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, Uri, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};

use super::editor;
use super::pages::{self, Answer, Site, Stylesheet};
use super::peer::Peer;
use crate::api::Project;
use crate::{Error, Result};

const USUAL_PORT: u16 = 8421;

/// How many pages are put together at once. Others wait their turn.
const WORKERS: usize = 8;

/// Sent with every answer: no script, nothing from elsewhere, and no use by another site.
const POLICY: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; \
         base-uri 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "no-referrer"),
    ("cache-control", "no-cache"),
];

/// The editor's page may also run its own script, which may call this server and no other.
const EDITOR_POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; \
    style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// The editor's script sends this header. A form cannot, and another site's script would need a
/// CORS permission that this server never gives.
const EDITOR_HEADER: &str = "treegraft-editor";

const CSS: &str = "text/css; charset=utf-8";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";

const ICON: &str = include_str!("../../templates/icon.svg");

/// A project and a port on the loopback address.
pub struct Server {
    listener: TcpListener,
    site: Arc<Site>,
}

impl Server {
    /// Takes `port`, or else the usual one, or else any. Only with `can_edit` will it write.
    pub fn bind(project: Project, port: Option<u16>, can_edit: bool) -> Result<Self> {
        let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = port.map_or_else(|| listen(USUAL_PORT).or_else(|_| listen(0)), listen);
        let refused = |error| Error::Failed(format!("cannot listen: {error}; try another --port"));
        Ok(Self {
            listener: listener.map_err(refused)?,
            site: Arc::new(Site::new(project, can_edit)),
        })
    }

    /// Where it listens.
    pub fn address(&self) -> Result<SocketAddr> {
        Ok(self.listener.local_addr()?)
    }

    /// Answers requests until the program is stopped.
    pub fn run(self) -> Result<()> {
        let port = self.address()?.port();
        let file = |kind: &'static str, content: String| {
            get(move || async move { ([(header::CONTENT_TYPE, kind)], content) })
        };
        let mut router = Router::new();
        if self.site.editor.is_some() {
            router = router.route("/edit/call", post(call));
            for &(name, content) in editor::FILES {
                let kind = if name.ends_with(".css") { CSS } else { JAVASCRIPT };
                router = router.route(&format!("/edit/{name}"), file(kind, content.into()));
            }
        }
        let router = router
            .route("/style.css", file(CSS, Stylesheet.to_string()))
            .route("/icon.svg", file("image/svg+xml", ICON.into()))
            .fallback(get(page))
            .layer(middleware::from_fn_with_state(port, guard))
            .with_state(self.site);
        self.listener.set_nonblocking(true)?;
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        runtime.enable_all().max_blocking_threads(WORKERS).build()?.block_on(async {
            let service = router.into_make_service_with_connect_info::<Peer>();
            Ok(axum::serve(tokio::net::TcpListener::from_std(self.listener)?, service).await?)
        })
    }
}

/// Refuses any other Host, because a site that points its own name at 127.0.0.1 could otherwise
/// read the project through a visitor's browser. It refuses the machine's other users too.
async fn guard(
    State(port): State<u16>,
    ConnectInfo(peer): ConnectInfo<Peer>,
    request: Request,
    next: Next,
) -> Response {
    let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok());
    let mut response = if peer.is_another_user {
        (StatusCode::FORBIDDEN, "This server answers only the user who started it.\n")
            .into_response()
    } else if host.is_some_and(|host| is_own(host, port)) {
        next.run(request).await
    } else {
        let advice = format!("This server answers only at http://127.0.0.1:{port}/\n");
        (StatusCode::FORBIDDEN, advice).into_response()
    };
    for (name, value) in POLICY {
        let entry = response.headers_mut().entry(HeaderName::from_static(name));
        entry.or_insert(HeaderValue::from_static(value));
    }
    response
}

fn is_own(host: &str, port: u16) -> bool {
    let (name, named_port) = host.split_once(':').unwrap_or((host, "80"));
    (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
        && named_port.parse() == Ok(port)
}

/// Whether a request comes from the editor's own page. Its Host has been checked.
fn is_from_editor(headers: &HeaderMap) -> bool {
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok());
    let origin = text("origin").and_then(|origin| origin.strip_prefix("http://"));
    headers.contains_key(EDITOR_HEADER) && origin.is_some() && origin == text("host")
}

async fn call(State(site): State<Arc<Site>>, headers: HeaderMap, body: Bytes) -> Response {
    if !is_from_editor(&headers) {
        return (StatusCode::FORBIDDEN, "only the editor's own page may call this\n")
            .into_response();
    }
    let answer = move || site.editor.as_ref().map(|editor| editor.answer(&site.project, &body));
    match tokio::task::spawn_blocking(answer).await {
        Ok(Some((status, json))) => {
            (status, [(header::CONTENT_TYPE, "application/json")], json.to_string()).into_response()
        }
        _ => (StatusCode::INTERNAL_SERVER_ERROR, "the server has failed\n").into_response(),
    }
}

async fn page(
    State(site): State<Arc<Site>>,
    uri: Uri,
    Query(fields): Query<BTreeMap<String, String>>,
) -> Response {
    let is_editor = site.editor.is_some() && uri.path() == "/edit";
    let answer =
        tokio::task::spawn_blocking(move || pages::answer(&site, uri.path(), fields)).await;
    match answer {
        Ok(Answer::Html(status, html)) if is_editor => {
            (status, [(header::CONTENT_SECURITY_POLICY, EDITOR_POLICY)], Html(html)).into_response()
        }
        Ok(Answer::Html(status, html)) => (status, Html(html)).into_response(),
        Ok(Answer::Csv(name, bytes)) => {
            let headers = [
                (header::CONTENT_TYPE, "text/csv; charset=utf-8".to_owned()),
                (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\"")),
            ];
            (headers, bytes).into_response()
        }
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_loopback_names_with_the_right_port_are_its_own() {
        assert!(
            is_own("127.0.0.1:81", 81) && is_own("LocalHost:81", 81) && is_own("localhost", 80)
        );
        for host in
            ["localhost", "localhost:82", "localhost.example:81", "127.0.0.1:81@example", ""]
        {
            assert!(!is_own(host, 81), "{host}");
        }
    }
}
