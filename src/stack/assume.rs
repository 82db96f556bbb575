//! What the user knows and the call graphs do not, from files in TOML.

use std::collections::BTreeMap;
use std::ops::Range;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::program::{Program, Routine, RoutineId};
use super::{Doubt, helpers};
use crate::input::{Report, Span};
use crate::support::diagnostic::{Diagnostic, quoted};

const SECTIONS: [&str; 4] = ["frames", "library", "calls", "recursion"];
/// Under `[library]`, every function without a definition that nothing else names.
const ANY_OTHER: &str = "*";
/// With these, a function has no frame that can be trusted.
const OPEN: [Doubt; 5] =
    [Doubt::MissingDefinition, Doubt::DynamicFrame, Doubt::StackPointer, Doubt::Estimate, Doubt::Alias];

type Key<'a> = Spanned<DeString<'a>>;
type Value<'a> = Spanned<DeValue<'a>>;
/// An error, and the bytes of the file that it is about.
type Refusal = (Range<usize>, Diagnostic);

/// How closely a statement is about a function. The closest counts, and of several such the largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    AnyOther,
    Library,
    Frames,
}

/// The frames that the files state, before any is applied, so that the order of the files does not matter.
#[derive(Default)]
struct Frames(BTreeMap<RoutineId, (Standing, u64)>);

impl Frames {
    fn state(&mut self, routines: impl IntoIterator<Item = RoutineId>, standing: Standing, bytes: u64) {
        for id in routines {
            let known = self.0.entry(id).or_insert((standing, bytes));
            *known = (standing, bytes).max(*known);
        }
    }
}

struct Files<'a> {
    tables: Vec<DeTable<'a>>,
    refusals: Vec<Vec<Refusal>>,
}

impl<'a> Files<'a> {
    fn parse(texts: &[&'a str]) -> Self {
        let parse = |text: &&'a str| match DeTable::parse(text) {
            Ok(table) => {
                let refusals = strange_sections(table.get_ref());
                (table.into_inner(), refusals)
            }
            Err(cause) => (DeTable::new(), vec![(cause.span().unwrap_or(0..0), Diagnostic::error(cause.message()))]),
        };
        let (tables, refusals) = texts.iter().map(parse).unzip();
        Self { tables, refusals }
    }

    fn entries(&self, section: &'static str) -> impl Iterator<Item = (&Key<'a>, &Value<'a>)> {
        self.tables.iter().flat_map(move |table| entries(table, section))
    }

    fn apply(&mut self, section: &'static str, mut apply: impl FnMut(&Key, &Value) -> Result<(), Refusal>) {
        for (table, refusals) in self.tables.iter().zip(&mut self.refusals) {
            refusals.extend(entries(table, section).filter_map(|(name, value)| apply(name, value).err()));
        }
    }
}

fn entries<'t, 'a>(table: &'t DeTable<'a>, wanted: &'static str) -> impl Iterator<Item = (&'t Key<'a>, &'t Value<'a>)> {
    let sections = table.iter().filter(move |(name, _)| name.get_ref() == wanted);
    sections.filter_map(|(_, section)| section.get_ref().as_table()).flatten()
}

fn strange_sections(table: &DeTable) -> Vec<Refusal> {
    let strange =
        table.iter().filter(|(name, section)| !SECTIONS.contains(&&**name.get_ref()) || !section.get_ref().is_table());
    let refusal = |(name, _): (&Key, &Value)| {
        let cause = Diagnostic::error(format!("{} is not a table of assumptions", quoted(name.get_ref())));
        (name.span(), cause.with_hint("the tables are [frames], [library], [calls] and [recursion]"))
    };
    strange.map(refusal).collect()
}

impl Program {
    /// Applies the assumptions of all files together, and gives every error in each.
    pub fn assume(&mut self, texts: &[&str]) -> Vec<Vec<Diagnostic>> {
        let mut files = Files::parse(texts);
        // A library function that is only ever called through a pointer is in no graph.
        let sized = files.entries("frames").chain(files.entries("library")).map(|(name, _)| name);
        for name in sized.filter(|name| files.entries("calls").any(|(_, list)| lists(list, name))) {
            if name.get_ref() != ANY_OTHER && !self.routines.iter().any(|routine| routine.is_named(name.get_ref())) {
                self.routines.push(Routine::declared(name.get_ref()));
            }
        }
        let mut frames = Frames::default();
        files.apply("frames", |name, bytes| self.state_frame(name, bytes, &mut frames));
        files.apply("library", |name, bytes| self.state_library(name, bytes, &mut frames));
        frames.0.into_iter().for_each(|(id, (_, bytes))| self.routines[id].settle_frame(bytes));
        files.apply("calls", |name, targets| self.assume_calls(name, targets));
        files.apply("recursion", |name, most| self.assume_recursion(name, most));

        let placed = |(refusals, text): (Vec<Refusal>, &&str)| {
            let mut report = Report::default();
            for (bytes, cause) in refusals {
                report.add(Some(Span { start: bytes.start as u32, end: bytes.end as u32 }), cause);
            }
            report.finish(text)
        };
        files.refusals.into_iter().zip(texts).map(placed).collect()
    }

    /// Gives their frames to the helpers of libgcc that nothing has defined.
    pub(super) fn assume_helpers(&mut self) {
        for routine in self.routines.iter_mut().filter(|routine| routine.bytes.is_none()) {
            if let Some(bytes) = helpers::frame(routine.symbol()) {
                routine.settle_frame(bytes);
            }
        }
    }

    fn named(&self, name: &str, place: Range<usize>) -> Result<Vec<RoutineId>, Refusal> {
        self.find_with_clones(name).map_err(|cause| (place, cause))
    }

    /// Among clones, the number is for those whose frames are open. If none is, it raises them all.
    fn state_frame(&self, name: &Key, value: &Value, frames: &mut Frames) -> Result<(), Refusal> {
        let bytes = byte_count(value)?;
        let mut routines = self.named(name.get_ref(), name.span())?;
        if routines.iter().any(|&id| self.routines[id].has_open_frame()) {
            routines.retain(|&id| self.routines[id].has_open_frame());
        }
        let least = routines.iter().filter_map(|&id| self.routines[id].least_statable()).max();
        if let Some(least) = least.filter(|&least| least > bytes) {
            return Err(expected(value, &format!("at least the {least} bytes that the frame always has")));
        }
        frames.state(routines, Standing::Frames, bytes);
        Ok(())
    }

    /// What the program defines itself is not the library's function of that name.
    fn state_library(&self, name: &Key, value: &Value, frames: &mut Frames) -> Result<(), Refusal> {
        let (name, bytes) = (&**name.get_ref(), byte_count(value)?);
        let standing = if name == ANY_OTHER { Standing::AnyOther } else { Standing::Library };
        let is_meant = |routine: &Routine| match standing {
            Standing::AnyOther => {
                routine.doubts.contains(&Doubt::MissingDefinition) && helpers::frame(routine.symbol()).is_none()
            }
            _ => routine.has_open_frame() && routine.is_named(name),
        };
        let outside =
            self.routines.entries().filter(|(_, one)| one.file.is_none() && !one.doubts.contains(&Doubt::Alias));
        frames.state(outside.filter(|(_, routine)| is_meant(routine)).map(|(id, _)| id), standing, bytes);
        Ok(())
    }

    fn assume_calls(&mut self, name: &Key, value: &Value) -> Result<(), Refusal> {
        let list = value.get_ref().as_array().ok_or_else(|| expected(value, "a list of functions"))?;
        let mut targets = Vec::new();
        for target in list.iter() {
            let name = target.get_ref().as_str().ok_or_else(|| expected(target, "a function's name in quotes"))?;
            targets.extend(self.named(name, target.span())?);
        }
        targets.retain(|&id| !self.routines[id].superseded);
        for id in self.named(name.get_ref(), name.span())? {
            let routine = &mut self.routines[id];
            routine.doubts.retain(|doubt| !matches!(doubt, Doubt::IndirectCall | Doubt::Thunk | Doubt::Alias));
            routine.candidates.clear();
            routine.callees.extend(&targets);
        }
        Ok(())
    }

    fn assume_recursion(&mut self, name: &Key, value: &Value) -> Result<(), Refusal> {
        let most = number(value).and_then(|most| u32::try_from(most).ok()).filter(|&most| most > 0);
        let most = most.ok_or_else(|| expected(value, "a number from 1 on"))?;
        for id in self.named(name.get_ref(), name.span())? {
            let known = &mut self.routines[id].most_active;
            *known = Some(most).max(*known);
        }
        Ok(())
    }
}

impl Routine {
    fn has_open_frame(&self) -> bool {
        self.bytes.is_none() || OPEN.iter().any(|doubt| self.doubts.contains(doubt))
    }

    /// A smaller frame than this is a mistake. The bound of a dynamic one may have been worked out from GCC's figure.
    fn least_statable(&self) -> Option<u64> {
        let least = if self.doubts.contains(&Doubt::DynamicFrame) { self.gcc_bytes() } else { self.bytes };
        least.filter(|_| !self.doubts.contains(&Doubt::Estimate))
    }

    fn settle_frame(&mut self, bytes: u64) {
        // For an `ifunc` the number covers whatever the loader chooses.
        let is_bodiless = self.bytes.is_none() && self.file.is_none();
        let seen = self.bytes.filter(|_| !self.doubts.contains(&Doubt::Estimate));
        self.bytes = seen.max(Some(bytes));
        self.doubts.retain(|&doubt| {
            !(OPEN.contains(&doubt) || doubt == Doubt::Unchecked || is_bodiless && doubt == Doubt::IndirectCall)
        });
        self.candidates.clear();
        self.is_unchecked = false;
    }
}

fn byte_count(value: &Value) -> Result<u64, Refusal> {
    number(value).ok_or_else(|| expected(value, "a number of bytes"))
}

fn lists(list: &Value, name: &Key) -> bool {
    let is_name = |item: &Value| item.get_ref().as_str() == Some(name.get_ref());
    list.get_ref().as_array().is_some_and(|list| list.iter().any(is_name))
}

fn number(value: &Value) -> Option<u64> {
    let integer = value.get_ref().as_integer()?;
    u64::from_str_radix(integer.as_str(), integer.radix()).ok()
}

fn expected(value: &Value, what: &str) -> Refusal {
    let hint = value.get_ref().is_table().then(|| "put quotes round a name that has a dot in it".to_owned());
    (value.span(), Diagnostic { hint, ..Diagnostic::error(format!("expected {what}")) })
}
