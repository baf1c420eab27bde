//! A language server for the `statements` example, over standard input and output. It takes edits,
//! and gives semantic tokens and the lexer's errors. `client/check.js` tries it.

mod colours;
mod file;
mod frames;
#[allow(dead_code, reason = "only the parser needs the kinds")]
#[path = "../../../../statements/token.rs"]
mod token;

use std::collections::HashMap;
use std::error::Error;
use std::io;
use std::process::ExitCode;

use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, SemanticTokensDeltaParams, SemanticTokensParams,
    TextDocumentSyncKind,
};
use serde_json::value::RawValue;
use serde_json::{Value, from_value, json};

use file::File;

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    New,
    Serving,
    ShutDown,
}

#[derive(Default)]
struct Server {
    stage: Stage,
    /// The open files, by their addresses.
    files: HashMap<String, File>,
}

impl Server {
    fn file(&mut self, address: &str) -> Outcome<&mut File> {
        Ok(self.files.get_mut(address).ok_or_else(|| format!("{address} is not open"))?)
    }

    /// Gives the diagnostics of the file that has changed, if one has.
    fn hear(&mut self, notice: Notification) -> Outcome<Option<PublishDiagnosticsParams>> {
        let (uri, version) = match notice.method.as_str() {
            "textDocument/didOpen" => {
                let file = from_value::<DidOpenTextDocumentParams>(notice.params)?.text_document;
                self.files.insert(file.uri.to_string(), File::new(&file.text));
                (file.uri, Some(file.version))
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(notice.params)?;
                self.file(text_document.uri.as_str())?.change(&content_changes)?;
                (text_document.uri, Some(text_document.version))
            }
            "textDocument/didClose" => {
                let uri =
                    from_value::<DidCloseTextDocumentParams>(notice.params)?.text_document.uri;
                self.files.remove(uri.as_str());
                (uri, None)
            }
            _ => return Ok(None),
        };
        let diagnostics = self.files.get(uri.as_str()).map(File::diagnostics).unwrap_or_default();
        Ok(Some(PublishDiagnosticsParams { uri, diagnostics, version }))
    }

    /// `None` for a request that it does not know.
    fn answer(&mut self, request: Request) -> Outcome<Option<Value>> {
        Ok(Some(match request.method.as_str() {
            "initialize" => {
                self.stage = Stage::Serving;
                json!({ "capabilities": capabilities() })
            }
            "shutdown" => {
                self.stage = Stage::ShutDown;
                Value::Null
            }
            "textDocument/semanticTokens/full" => {
                let asked: SemanticTokensParams = from_value(request.params)?;
                self.file(asked.text_document.uri.as_str())?.tokens(None)
            }
            "textDocument/semanticTokens/full/delta" => {
                let asked: SemanticTokensDeltaParams = from_value(request.params)?;
                self.file(asked.text_document.uri.as_str())?.tokens(Some(&asked.previous_result_id))
            }
            _ => return Ok(None),
        }))
    }

    fn respond(&mut self, request: Request) -> Value {
        let id = json!(request.id);
        match (self.stage, request.method == "initialize") {
            (Stage::New, false) => refusal(id, ErrorCode::ServerNotInitialized, "initialize first"),
            (Stage::Serving, true) => refusal(id, ErrorCode::InvalidRequest, "initialized already"),
            (Stage::ShutDown, _) => refusal(id, ErrorCode::InvalidRequest, "shut down already"),
            _ => match self.answer(request) {
                Ok(Some(result)) => json!({ "id": id, "result": result }),
                Ok(None) => refusal(id, ErrorCode::MethodNotFound, "no such method"),
                Err(error) => refusal(id, ErrorCode::InvalidParams, error),
            },
        }
    }

    fn notice(&mut self, notice: Notification) -> Option<Value> {
        if self.stage != Stage::Serving {
            return None;
        }
        let diagnostics =
            self.hear(notice).inspect_err(|error| eprintln!("error: {error}")).ok()??;
        Some(json!({ "method": "textDocument/publishDiagnostics", "params": diagnostics }))
    }
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": TextDocumentSyncKind::INCREMENTAL,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": colours::LEGEND, "tokenModifiers": [] },
            "full": { "delta": true },
        },
    })
}

fn refusal(id: Value, code: ErrorCode, words: impl ToString) -> Value {
    json!({ "id": id, "error": { "code": code as i32, "message": words.to_string() } })
}

/// The message in a frame, or else the reply to it. A lone surrogate is bad JSON too.
fn parse(frame: &[u8]) -> Result<Message, Value> {
    let value: Value = serde_json::from_slice(frame)
        .map_err(|error| refusal(id_of(frame), ErrorCode::ParseError, error))?;
    from_value(value).map_err(|error| refusal(id_of(frame), ErrorCode::InvalidRequest, error))
}

/// The id of a message whose other parts cannot be read, so that the client does not wait for ever.
fn id_of(frame: &[u8]) -> Value {
    let members = serde_json::from_slice::<HashMap<String, &RawValue>>(frame);
    let id = members.ok().and_then(|members| serde_json::from_str(members.get("id")?.get()).ok());
    id.unwrap_or_default()
}

fn main() -> Outcome<ExitCode> {
    let (mut server, mut input, mut output) = (Server::default(), io::stdin().lock(), io::stdout());
    while let Some(frame) = frames::read(&mut input)? {
        let reply = match parse(&frame) {
            Ok(Message::Notification(notice)) if notice.method == "exit" => break,
            Ok(Message::Notification(notice)) => server.notice(notice),
            Ok(Message::Request(request)) => Some(server.respond(request)),
            Ok(Message::Response(_)) => None,
            Err(refusal) => Some(refusal),
        };
        reply.map_or(Ok(()), |reply| frames::write(&mut output, reply))?;
    }
    Ok(if server.stage == Stage::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
