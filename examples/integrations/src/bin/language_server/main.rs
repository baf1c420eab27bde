//! A language server for the `statements` example, over standard input and output. It takes edits,
//! and gives semantic tokens and the lexer's errors. `client/check.js` tries it.

mod colours;
mod file;
mod frames;
mod surrogates;
#[allow(dead_code, reason = "only the parser needs the kinds")]
#[path = "../../../../statements/token.rs"]
mod token;

use std::collections::HashMap;
use std::error::Error;
use std::io;
use std::process::ExitCode;

use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::TextDocumentSyncKind;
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
    fn file(&mut self, params: &Value) -> Outcome<&mut File> {
        let address = address(params)?;
        Ok(self.files.get_mut(address).ok_or_else(|| format!("{address} is not open"))?)
    }

    /// Gives the diagnostics of the file that has changed, if one has.
    fn hear(&mut self, Notification { method, params }: Notification) -> Outcome<Option<Value>> {
        match method.as_str() {
            "textDocument/didOpen" => {
                let text = params["textDocument"]["text"].as_str().ok_or("there is no text")?;
                self.files.insert(address(&params)?.into(), File::new(text));
            }
            "textDocument/didChange" => {
                let changes: Vec<_> = from_value(params["contentChanges"].clone())?;
                self.file(&params)?.change(&changes)?;
            }
            "textDocument/didClose" => drop(self.files.remove(address(&params)?)),
            _ => return Ok(None),
        }
        let (uri, version) = (address(&params)?, &params["textDocument"]["version"]);
        let diagnostics = self.files.get(uri).map(File::diagnostics).unwrap_or_default();
        let mut published = json!({ "uri": uri, "diagnostics": diagnostics });
        if !version.is_null() {
            published["version"] = version.clone();
        }
        Ok(Some(published))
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
            "textDocument/semanticTokens/full" | "textDocument/semanticTokens/full/delta" => {
                self.file(&request.params)?.tokens(request.params["previousResultId"].as_str())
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

/// An address is only a key. Editors send some that are no strict URIs, such as `file:///[id]/a`.
fn address(params: &Value) -> Outcome<&str> {
    Ok(params["textDocument"]["uri"].as_str().ok_or("there is no address")?)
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

/// The message in a frame, or else the reply to it.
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
        let reply = match parse(&surrogates::replace_lone(&frame)) {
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
