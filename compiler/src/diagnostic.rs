//! Compile errors and the places they point at.

use std::fmt;

/// A range of bytes in the source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    pub(crate) fn to(self, last: Span) -> Self {
        Span { start: self.start, end: last.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The Python exception that a diagnostic stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    SyntaxError,
    IndentationError,
    TabError,
    ImportError,
}

impl DiagnosticKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::SyntaxError => "SyntaxError",
            Self::IndentationError => "IndentationError",
            Self::TabError => "TabError",
            Self::ImportError => "ImportError",
        }
    }
}

/// Why a source text was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub kind: DiagnosticKind,
    pub message: String,
    /// Bytes of the text that was compiled, or of the raw file if [`decode_source`](crate::decode_source) failed.
    pub span: Span,
}

/// Boxed errors keep the frames of the recursive passes small.
pub(crate) type Result<T> = std::result::Result<T, Box<Diagnostic>>;

impl Diagnostic {
    pub fn new(kind: DiagnosticKind, message: impl Into<String>, span: Span) -> Self {
        Diagnostic { kind, message: message.into(), span }
    }

    /// The line and column, both counted from 1, at which the span starts. Columns count characters.
    pub fn line_column(&self, source: &str) -> (u32, u32) {
        let before = &source[..source.floor_char_boundary(self.span.start as usize)];
        let line_start = before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        (line_at(source, before.len()), before[line_start..].chars().count() as u32 + 1)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind.name(), self.message)
    }
}

impl std::error::Error for Diagnostic {}

#[cold]
pub(crate) fn error(message: impl Into<String>, span: Span) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(DiagnosticKind::SyntaxError, message, span))
}

#[cold]
pub(crate) fn indentation_error(message: impl Into<String>, span: Span) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(DiagnosticKind::IndentationError, message, span))
}

#[cold]
pub(crate) fn nested_too_deeply(span: Span) -> Box<Diagnostic> {
    error(format!("expression is nested too deeply (the limit is {} levels)", crate::limits::MAX_NESTING), span)
}

/// The offsets at which the second and later lines start.
pub(crate) fn line_starts(source: &str) -> impl Iterator<Item = usize> {
    let bytes = source.as_bytes();
    (1..=bytes.len()).filter(|&at| bytes[at - 1] == b'\n' || (bytes[at - 1] == b'\r' && bytes.get(at) != Some(&b'\n')))
}

/// The line that holds `offset`. This scans the text, so it is for error paths only.
pub(crate) fn line_at(source: &str, offset: usize) -> u32 {
    line_starts(source).take_while(|&start| start <= offset).count() as u32 + 1
}
