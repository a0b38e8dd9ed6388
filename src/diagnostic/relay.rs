//! What a process of `-j` tells the one that started it, a line at a time on its stderr.

use serde_json::{Value, json};

use super::{Code, Diagnostic, Level, Place};

/// No line of a driver's or a script's starts so.
const MARK: char = '\x1e';

pub enum Relayed {
    Progress,
    /// So many frames are whole.
    Written(u64),
    Message(Diagnostic),
    Other(String),
}

impl Relayed {
    pub(super) fn to_line(&self) -> String {
        let value = match self {
            Self::Progress => Value::Null,
            Self::Written(frames) => json!(frames),
            Self::Message(diagnostic) => to_value(diagnostic),
            Self::Other(line) => return format!("{line}\n"),
        };
        format!("{MARK}{value}\n")
    }

    pub fn parse(line: &[u8]) -> Self {
        let line = String::from_utf8_lossy(line);
        let read = |value: Value| match value.as_u64() {
            _ if value.is_null() => Some(Self::Progress),
            Some(frames) => Some(Self::Written(frames)),
            None => from_value(&value).map(Self::Message),
        };
        let relayed = line.strip_prefix(MARK).and_then(|text| serde_json::from_str(text).ok()).and_then(read);
        relayed.unwrap_or_else(|| Self::Other(line.into_owned()))
    }
}

fn to_value(diagnostic: &Diagnostic) -> Value {
    let place = diagnostic.place.as_ref().map(|place| json!([place.file, place.line, place.text, place.span]));
    let others: Vec<Value> = diagnostic.others.iter().map(to_value).collect();
    json!([
        diagnostic.level as u8,
        diagnostic.code.name(),
        diagnostic.message,
        place,
        diagnostic.notes,
        diagnostic.hints,
        others
    ])
}

fn from_value(value: &Value) -> Option<Diagnostic> {
    type Parts = (
        usize,
        String,
        String,
        Option<(String, u32, String, Option<std::ops::Range<usize>>)>,
        Vec<String>,
        Vec<String>,
        Vec<Value>,
    );
    let (level, code, message, place, notes, hints, others): Parts = serde_json::from_value(value.clone()).ok()?;
    let code = *Code::ALL.iter().find(|known| known.name() == code)?;
    let mut diagnostic = Diagnostic::new(*[Level::Error, Level::Warning, Level::Note].get(level)?, code, message);
    diagnostic.place = place.map(|(file, line, text, span)| Place { file, line, text, span });
    diagnostic.others = others.iter().filter_map(from_value).collect();
    (diagnostic.notes, diagnostic.hints) = (notes, hints);
    Some(diagnostic)
}
