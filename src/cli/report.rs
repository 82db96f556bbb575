//! Turns diagnostics into miette reports.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};
use std::io::IsTerminal;
use std::ops::Range;
use std::path::Path;
use std::sync::LazyLock;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents, ThemeCharacters, ThemeStyles,
};

use crate::support::printable::printable;
use crate::{Diagnostic, Place, Severity};

/// The bytes of a source line that are shown on each side of the place.
const CONTEXT: usize = 70;
/// The bytes of a file name, cause or hint that are shown.
const LONGEST_TEXT: usize = 1000;

/// Which diagnostics are shown, and how they count.
#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    pub strict: bool,
    pub quiet: bool,
    /// How many diagnostics of one step are shown.
    pub most: usize,
}

impl Default for Policy {
    fn default() -> Self {
        Self { strict: false, quiet: false, most: 50 }
    }
}

impl Policy {
    pub fn is_error(self, diagnostic: &Diagnostic) -> bool {
        self.strict || diagnostic.severity == Severity::Error
    }
}

/// All that there is to say about one input, held back until it is that input's turn.
#[derive(Debug, Default)]
pub(super) struct Report {
    policy: Policy,
    /// For standard error.
    pub messages: String,
    /// The warnings and notes among the messages, in order.
    pub remarks: Vec<Remark>,
    /// All errors and warnings, shown or not.
    pub diagnostics: Vec<Diagnostic>,
    pub notes: Vec<Diagnostic>,
    /// For standard output.
    pub results: String,
    pub failed: bool,
    pub warned: bool,
    /// There was nothing to do: the outputs are up to date.
    pub skipped: bool,
}

/// A warning or a note, which other files of a batch may share.
#[derive(Debug)]
pub(super) struct Remark {
    /// Where it stands in the messages.
    pub text: Range<usize>,
    /// The same for all that say the same.
    pub gist: String,
    pub file: String,
    /// How a later message refers to it.
    pub reference: String,
}

impl Report {
    pub fn new(policy: Policy) -> Self {
        Self { policy, ..Self::default() }
    }

    /// Takes the value, or reports why there is none.
    pub fn accept<T>(&mut self, file: &Path, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|cause| self.add(file, "", &[cause])).ok()
    }

    /// Counts the diagnostics without showing them.
    pub fn count(&mut self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            *if self.policy.is_error(diagnostic) { &mut self.failed } else { &mut self.warned } = true;
        }
        self.diagnostics.extend_from_slice(diagnostics);
    }

    /// `text` is what the places point into. `file` is empty for what concerns no file.
    pub fn add(&mut self, file: &Path, text: &str, diagnostics: &[Diagnostic]) {
        self.count(diagnostics);
        let policy = self.policy;
        // Errors have a quota of their own, so that warnings cannot crowd them out.
        let (mut warnings, mut errors, mut hidden) = (0, 0, 0);
        for diagnostic in diagnostics.iter().filter(|diagnostic| !policy.quiet || policy.is_error(diagnostic)) {
            let shown = if diagnostic.severity == Severity::Error { &mut errors } else { &mut warnings };
            if *shown == policy.most {
                hidden += 1;
                continue;
            }
            *shown += 1;
            let text = self.render(&Shown::new(file, text, diagnostic, policy));
            if !policy.is_error(diagnostic) {
                // The reader's count of further cases differs from file to file.
                let gist = diagnostic.message.split(" (and ").next().unwrap_or_default().to_owned();
                let reference = match &diagnostic.place {
                    Some(place) => format!("the warning at {}:{}:{}", name(file), place.line, place.column),
                    None => format!("the warning about {} that starts \"{}\"", name(file), first_words(&gist)),
                };
                self.remarks.push(Remark { text, gist, file: name(file), reference });
            }
        }
        if hidden > 0 {
            _ = writeln!(self.messages, "{}: {hidden} more not shown; `gdlkit check --json` lists all", name(file));
        }
    }

    /// Shows something that is worth knowing and is nobody's mistake. `--strict` lets it pass. Notes with one hint,
    /// or with none and one message, count as the same.
    pub fn note(&mut self, file: &Path, note: &Diagnostic) {
        self.notes.push(note.clone());
        if !self.policy.quiet {
            let text =
                self.render(&Shown { severity: miette::Severity::Advice, ..Shown::new(file, "", note, self.policy) });
            let (gist, reference) =
                (note.hint.as_ref().unwrap_or(&note.message).clone(), format!("a note like that on {}", name(file)));
            self.remarks.push(Remark { text, gist, file: name(file), reference });
        }
    }

    /// Gives the place of the new text in the messages.
    fn render(&mut self, shown: &Shown) -> Range<usize> {
        let (start, mut rendered) = (self.messages.len(), String::new());
        _ = HANDLER.render_report(&mut rendered, shown);
        self.messages += rendered.trim_start();
        start..self.messages.len()
    }
}

fn first_words(text: &str) -> String {
    const WORDS: usize = 3;
    text.split(' ').take(WORDS).collect::<Vec<_>>().join(" ")
}

/// A file's name, fit for a message.
pub(super) fn name(file: &Path) -> String {
    if file == Path::new("-") { "<stdin>".into() } else { clipped(&file.to_string_lossy(), LONGEST_TEXT).into() }
}

/// [`printable`], without the middle of a text that is longer than `most` bytes.
fn clipped(text: &str, most: usize) -> Cow<'_, str> {
    if text.len() <= most {
        return printable(text);
    }
    let head = &text[..text.floor_char_boundary(most / 2)];
    let tail = &text[text.ceil_char_boundary(text.len() - most / 2)..];
    Cow::Owned(format!("{}...{}", printable(head), printable(tail)))
}

static HANDLER: LazyLock<GraphicalReportHandler> = LazyLock::new(|| {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let terminal = std::io::stderr().is_terminal() && set("TERM").is_none_or(|term| term != "dumb");
    let colour = set("NO_COLOR").is_none() && (terminal || set("CLICOLOR_FORCE").is_some_and(|value| value != "0"));
    let locale = set("LC_ALL").or_else(|| set("LC_CTYPE")).or_else(|| set("LANG")).unwrap_or_default();
    let unicode = terminal && locale.to_string_lossy().to_lowercase().contains("utf");
    let lines = if unicode { ThemeCharacters::unicode() } else { ThemeCharacters::ascii() };
    let theme = GraphicalTheme {
        characters: ThemeCharacters {
            error: "error:".into(),
            warning: "warning:".into(),
            advice: "note:".into(),
            ..lines
        },
        styles: if colour { ThemeStyles::ansi() } else { ThemeStyles::none() },
    };
    GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).without_primary_span_start()
});

/// A diagnostic as miette wants it, with all its text made printable.
#[derive(Debug)]
struct Shown {
    headline: String,
    severity: miette::Severity,
    hint: Option<String>,
    excerpt: Option<Excerpt>,
}

impl Shown {
    fn new(file: &Path, text: &str, diagnostic: &Diagnostic, policy: Policy) -> Self {
        let cause = clipped(&diagnostic.message, LONGEST_TEXT);
        let headline = match &diagnostic.place {
            _ if file.as_os_str().is_empty() => cause.into_owned(),
            Some(place) => format!("{}:{}:{}: {cause}", name(file), place.line, place.column),
            None => format!("{}: {cause}", name(file)),
        };
        Self {
            headline,
            severity: if policy.is_error(diagnostic) { miette::Severity::Error } else { miette::Severity::Warning },
            hint: diagnostic.hint.as_ref().map(|hint| clipped(hint, LONGEST_TEXT).into_owned()),
            excerpt: diagnostic.place.as_ref().and_then(|place| Excerpt::new(text, place)),
        }
    }
}

impl Display for Shown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.headline)
    }
}

impl std::error::Error for Shown {}

impl miette::Diagnostic for Shown {
    fn severity(&self) -> Option<miette::Severity> {
        Some(self.severity)
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.hint.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::underline(self.excerpt.as_ref()?.marked))))
    }
}

/// The part of one source line round a place. Making it costs the same in a file or line of any length.
#[derive(Debug)]
struct Excerpt {
    text: String,
    line: usize,
    marked: SourceSpan,
}

impl Excerpt {
    fn new(source: &str, place: &Place) -> Option<Self> {
        const LINE_ENDS: [char; 2] = ['\n', '\r'];
        let (head, tail) = source.split_at_checked(place.span.start)?;
        let near_head = &head[head.ceil_char_boundary(head.len().saturating_sub(CONTEXT))..];
        let near_tail = &tail[..tail.floor_char_boundary(CONTEXT)];
        let before = near_head.rsplit(LINE_ENDS).next()?;
        let from_place = near_tail.split(LINE_ENDS).next()?;
        let (marked, after) = from_place.split_at(from_place.floor_char_boundary(place.span.len()));
        if before.is_empty() && from_place.is_empty() {
            return None;
        }

        let dots = |beyond: Option<char>| if beyond.is_none_or(|next| LINE_ENDS.contains(&next)) { "" } else { "..." };
        let shown = |part: &str| printable(&part.replace('\t', "    ")).into_owned();
        let mut text = dots(head[..head.len() - before.len()].chars().next_back()).to_owned() + &shown(before);
        let start = text.len();
        text += &shown(marked);
        let marked = (start..text.len()).into();
        text.extend([&shown(after), dots(tail[from_place.len()..].chars().next()), "\n"]);
        Some(Self { text, line: place.line, marked })
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let whole = (0..self.text.len()).into();
        Ok(Box::new(MietteSpanContents::new(self.text.as_bytes(), whole, self.line.saturating_sub(1), 0, 1)))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn clipping_keeps_both_ends_and_whole_characters() {
        assert_eq!(super::clipped("aéééééééz", 8), "aé...éz");
    }
}
