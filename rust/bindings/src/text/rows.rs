//! Splits text into rows of fields.

use std::borrow::Cow;

/// How a text separates its fields and marks its comments.
#[derive(Clone, Copy)]
pub struct Syntax {
    /// An ASCII character, or `None` for runs of blanks.
    pub separator: Option<u8>,
    /// Whether a row may open with a label such as `#tag`, which is otherwise a comment.
    pub hashtags: bool,
}

/// A cursor over the rows that hold something, past blank lines and comments.
pub struct Rows<'a> {
    text: &'a str,
    syntax: Syntax,
    at: usize,
    /// The fields of the current row, without the empty ones at its end.
    pub fields: Vec<Cow<'a, str>>,
    /// The comment lines passed so far.
    pub comments: usize,
    /// Where the first quote stands that opens a field and is not closed.
    pub open_quote: Option<usize>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, syntax: Syntax) -> Self {
        Self { text, syntax, at: 0, fields: Vec::new(), comments: 0, open_quote: None }
    }

    /// Moves to the next row and returns where it starts.
    pub fn advance(&mut self) -> Option<usize> {
        self.fields.clear();
        while self.at < self.text.len() {
            let start = self.at;
            self.at = self.after_blanks(start);
            if self.at_comment() {
                self.comments += 1;
            } else {
                self.read_fields();
            }
            self.at = self.find(self.at, |byte| byte == b'\n') + 1;
            if !self.fields.is_empty() {
                return Some(start);
            }
        }
        None
    }

    /// The field in a column, counted from the end if negative, unless it is empty.
    pub fn field(&self, column: isize) -> Option<&Cow<'a, str>> {
        let from = if column < 0 { self.fields.len() } else { 0 };
        self.fields.get(from.checked_add_signed(column)?).filter(|field| !field.is_empty())
    }

    /// The byte at a position, where the text ends as a line does.
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(b'\n')
    }

    fn find(&self, from: usize, wanted: impl Fn(u8) -> bool) -> usize {
        let rest = &self.text.as_bytes()[from..];
        from + rest.iter().position(|&byte| wanted(byte)).unwrap_or(rest.len())
    }

    fn after_blanks(&self, from: usize) -> usize {
        self.find(from, |byte| {
            byte == b'\n' || !byte.is_ascii_whitespace() || Some(byte) == self.syntax.separator
        })
    }

    fn ends_field(&self, byte: u8) -> bool {
        match self.syntax.separator {
            Some(separator) => byte == separator || byte == b'\n',
            None => byte.is_ascii_whitespace(),
        }
    }

    fn at_comment(&self) -> bool {
        let is_marker = |byte| matches!(byte, b'#' | b'%');
        let next = self.byte(self.at + 1);
        is_marker(self.byte(self.at))
            && (!self.syntax.hashtags || is_marker(next) || matches!(next, b' ' | b'\r' | b'\n'))
    }

    fn read_fields(&mut self) {
        let by_blanks = self.syntax.separator.is_none();
        while self.byte(self.at) != b'\n' {
            if by_blanks && self.byte(self.at) == b'#' && self.ends_field(self.byte(self.at + 1)) {
                break;
            }
            let field = if self.byte(self.at) == b'"' { self.quoted() } else { None };
            let field = field.unwrap_or_else(|| self.bare());
            self.fields.push(field);
            let past_separator = usize::from(self.byte(self.at) != b'\n');
            self.at = self.after_blanks(self.at + past_separator);
        }
        while self.fields.pop_if(|field| field.is_empty()).is_some() {}
    }

    fn bare(&mut self) -> Cow<'a, str> {
        let start = self.at;
        self.at = self.find(start, |byte| self.ends_field(byte));
        let field = &self.text[start..self.at];
        let is_trim = matches!(field.as_bytes(), [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~']);
        Cow::Borrowed(if is_trim { field } else { field.trim() })
    }

    /// A field that quotes enclose, with `""` for a quote. Other quotes belong to the label.
    #[inline(never)]
    fn quoted(&mut self) -> Option<Cow<'a, str>> {
        let by_blanks = self.syntax.separator.is_none();
        let stops = |byte| byte == b'"' || (by_blanks && byte == b'\n');
        let mut close = self.find(self.at + 1, stops);
        while self.byte(close) == b'"' && self.byte(close + 1) == b'"' {
            close = self.find(close + 2, stops);
        }
        let inside = &self.text[self.at + 1..close];
        let closed = self.byte(close) == b'"';
        // Tab-separated text is rarely quoted: two stray quotes must not swallow the rows between.
        let spans_rows = self.syntax.separator == Some(b'\t')
            && closed
            && ['\n', '\t'].iter().all(|&mark| inside.trim().contains(mark));
        if closed && !spans_rows {
            let end = if by_blanks { close + 1 } else { self.after_blanks(close + 1) };
            if self.ends_field(self.byte(end)) {
                self.at = end;
                let escaped = inside.contains('"');
                return Some(if escaped {
                    inside.replace("\"\"", "\"").into()
                } else {
                    inside.into()
                });
            }
        }
        let is_csv = matches!(self.syntax.separator, Some(b',' | b';'));
        if spans_rows || (is_csv && (!closed || inside.contains('\n'))) {
            self.open_quote.get_or_insert(self.at);
        }
        None
    }
}
