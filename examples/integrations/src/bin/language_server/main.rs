//! A language server for the `statements` example, over standard input and output. It takes edits,
//! and gives semantic tokens and the lexer's errors. `client/check.js` tries it.

mod file;
#[allow(dead_code, reason = "only the parser needs the kinds")]
#[path = "../../../../statements/token.rs"]
mod token;

use std::collections::HashMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, SemanticTokensDeltaParams, SemanticTokensParams,
    TextDocumentSyncKind,
};
use serde_json::{Value, from_value, json};

use file::File;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The open files, by their addresses.
#[derive(Default)]
struct Server(HashMap<String, File>);

impl Server {
    fn file(&mut self, address: &str) -> Outcome<&mut File> {
        Ok(self.0.get_mut(address).ok_or_else(|| format!("{address} is not open"))?)
    }

    /// Gives the diagnostics of the file that has changed, if one has.
    fn hear(&mut self, notice: Notification) -> Outcome<Option<PublishDiagnosticsParams>> {
        let (uri, version) = match notice.method.as_str() {
            "textDocument/didOpen" => {
                let file = from_value::<DidOpenTextDocumentParams>(notice.params)?.text_document;
                self.0.insert(file.uri.to_string(), File::new(&file.text));
                (file.uri, Some(file.version))
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(notice.params)?;
                for change in content_changes {
                    self.file(text_document.uri.as_str())?.change(change.range, &change.text)?;
                }
                (text_document.uri, Some(text_document.version))
            }
            "textDocument/didClose" => {
                let uri =
                    from_value::<DidCloseTextDocumentParams>(notice.params)?.text_document.uri;
                self.0.remove(uri.as_str());
                (uri, None)
            }
            _ => return Ok(None),
        };
        let diagnostics = self.0.get(uri.as_str()).map(File::diagnostics).unwrap_or_default();
        Ok(Some(PublishDiagnosticsParams { uri, diagnostics, version }))
    }

    /// `None` for a request that it does not know.
    fn answer(&mut self, request: Request) -> Outcome<Option<Value>> {
        Ok(Some(match request.method.as_str() {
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
}

fn serve(connection: Connection) -> Outcome<()> {
    connection.initialize(json!({
        "textDocumentSync": TextDocumentSyncKind::INCREMENTAL,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": file::LEGEND, "tokenModifiers": [] },
            "full": { "delta": true },
        },
    }))?;
    let mut server = Server::default();
    for message in &connection.receiver {
        let reply: Message = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => {
                let id = request.id.clone();
                let refusal = |code, words| Response::new_err(id.clone(), code as i32, words);
                match server.answer(request) {
                    Ok(Some(answer)) => Response::new_ok(id, answer),
                    Ok(None) => refusal(ErrorCode::MethodNotFound, "no such method".into()),
                    Err(error) => refusal(ErrorCode::InvalidParams, error.to_string()),
                }
                .into()
            }
            Message::Notification(notice) => {
                let heard = server.hear(notice).inspect_err(|error| eprintln!("error: {error}"));
                let Ok(Some(diagnostics)) = heard else { continue };
                Notification::new("textDocument/publishDiagnostics".into(), diagnostics).into()
            }
            Message::Response(_) => continue,
        };
        connection.sender.send(reply)?;
    }
    Ok(())
}

fn main() -> Outcome<()> {
    let (connection, threads) = Connection::stdio();
    serve(connection)?;
    Ok(threads.join()?)
}
