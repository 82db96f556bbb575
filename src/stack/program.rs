//! The functions of a whole program with every call resolved, and how to find one by name.

use std::collections::{BTreeSet, HashMap};

use super::search::Components;
use super::symbols::Binding;
use super::{Doubt, names};
use crate::model::{FrameKind, Function, Node, Origin};
use crate::support::diagnostic::{Diagnostic, close_spellings, quoted};
use crate::support::index::{Id, IdVec, index_type};
use crate::support::lists::Lists;

const NAMED_IN_A_HINT: usize = 5;
/// A longer path is shown without its leading folders.
const LONGEST_PATH: usize = 24;

index_type!(pub(crate) RoutineId);

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(super) routines: IdVec<RoutineId, Routine>,
    /// The titles of the graphs whose text ends early.
    pub(super) cut_off: Vec<String>,
}

/// One body of a function, or a function that is called and has none.
#[derive(Clone, Debug)]
pub(crate) struct Routine {
    /// As GCC wrote it.
    pub(super) node: Node,
    /// As the source spells it.
    pub name: String,
    /// Where the body is.
    pub file: Option<String>,
    /// How much of `file` is folders that a reader can do without.
    pub(super) needless_folders: usize,
    /// The size of its own frame, if known: GCC's figure, or a larger one that the code shows or the user states.
    pub bytes: Option<u64>,
    /// Only GCC speaks for the frame and the calls.
    pub(super) is_unchecked: bool,
    pub(super) binding: Binding,
    /// The other symbols that lead here.
    pub(super) aliases: Vec<String>,
    /// Those that only its own file sees.
    pub(super) local_aliases: Vec<String>,
    /// The linker takes another body in its place.
    pub(super) superseded: bool,
    pub(super) callees: Vec<RoutineId>,
    /// They hold for every root that reaches it.
    pub(super) doubts: BTreeSet<Doubt>,
    /// For an alias that no object file resolves, the bodies that it may stand for.
    pub(super) candidates: Vec<RoutineId>,
    /// How often it is on the stack at most.
    pub(super) most_active: Option<u32>,
}

/// Where a path starts.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// The name that the root was asked for by, if that is an alias.
    pub(super) alias: Option<String>,
    /// The deepest of them counts.
    pub(super) routines: Vec<RoutineId>,
}

impl Routine {
    pub(super) fn new(node: &Node, binding: Binding) -> Self {
        let function = Function::of(node);
        let doubt = match function.frame {
            _ if function.bytes.is_none() => Some(Doubt::MissingDefinition),
            FrameKind::Bounded => None,
            FrameKind::Unbounded => Some(Doubt::DynamicFrame),
            FrameKind::Estimated => Some(Doubt::Estimate),
        };
        Self {
            node: node.clone(),
            name: names::readable(names::split(&node.title).1),
            file: Function::defining_file(node).map(Into::into),
            needless_folders: 0,
            bytes: function.bytes,
            is_unchecked: false,
            binding,
            aliases: Vec::new(),
            local_aliases: Vec::new(),
            superseded: false,
            callees: Vec::new(),
            doubts: doubt.into_iter().collect(),
            candidates: Vec::new(),
            most_active: None,
        }
    }

    pub fn title(&self) -> &str {
        &self.node.title
    }

    /// The size of the frame as the graph gives it.
    pub fn gcc_bytes(&self) -> Option<u64> {
        Function::of(&self.node).bytes
    }

    pub(super) fn symbol(&self) -> &str {
        names::split(self.title()).1
    }

    pub fn short_file(&self) -> Option<&str> {
        Some(&self.file.as_deref()?[self.needless_folders..])
    }

    /// `FILE:NAME` for a static function, since other files may use the name too.
    pub fn qualified_name(&self) -> String {
        self.name_in(self.file.as_deref())
    }

    /// The same with the short form of the file.
    pub fn short_name(&self) -> String {
        self.name_in(self.short_file())
    }

    fn name_in(&self, file: Option<&str>) -> String {
        match file {
            Some(file) if names::split(self.title()).0 && self.binding != Binding::Weak => {
                format!("{file}:{}", self.name)
            }
            _ => self.name.clone(),
        }
    }

    /// The clones of a function share this with it, and so do the forms of a constructor.
    fn identity(&self) -> (&str, Option<&str>) {
        let name = if names::is_mangled(self.symbol()) { &self.name } else { names::original(self.symbol()) };
        (name, self.file.as_deref())
    }

    pub(super) fn is_named(&self, wanted: &str) -> bool {
        self.closeness(wanted).is_some()
    }

    /// How well `wanted` names it; less is better.
    fn closeness(&self, wanted: &str) -> Option<u8> {
        if self.title() == wanted {
            return Some(0);
        }
        let files = [self.file.as_deref(), self.title().rsplit_once(':').map(|(file, _)| file)];
        let bare = files.iter().find_map(|&file| wanted.strip_prefix(file?)?.strip_prefix(':')).unwrap_or(wanted);
        // The file may go without its leading folders.
        let short = || {
            let mut tails = names::tails(self.file.as_deref()?);
            tails.find_map(|tail| wanted.strip_prefix(tail)?.strip_prefix(':'))
        };
        self.closeness_of_bare(bare).or_else(|| Some(5 + self.closeness_of_bare(short()?)?))
    }

    fn closeness_of_bare(&self, bare: &str) -> Option<u8> {
        if self.symbol() == bare || self.name == bare || self.aliases.iter().any(|alias| alias == bare) {
            return Some(1);
        }
        if names::is_mangled(self.symbol()) && self.name.contains(bare) {
            let scope = names::without_parameters(self.symbol()).strip_suffix(bare).map(str::to_owned)?;
            return if scope.is_empty() { Some(2) } else { scope.ends_with("::").then_some(3) };
        }
        if self.node.label.plain.lines().next() == Some(bare) {
            return Some(3);
        }
        self.local_aliases.iter().any(|alias| alias == bare).then_some(4)
    }
}

impl Program {
    /// The function with this title, symbol or readable name.
    pub fn root(&self, name: &str) -> Result<Root, Diagnostic> {
        let routines = self.find(name)?;
        let Routine { aliases, local_aliases, .. } = &self.routines[routines[0]];
        let is_alias = aliases.iter().chain(local_aliases).any(|alias| alias == name);
        Ok(Root { alias: is_alias.then(|| name.to_owned()), routines })
    }

    /// Every function that nothing calls, and the first of each cycle that nothing else calls.
    pub fn all_roots(&self) -> Vec<Root> {
        let components = Components::of(&self.calls());
        let mut is_covered = vec![false; components.count()];
        // What an unresolved alias calls is a guess, which must not hide a handler.
        for (id, caller) in self.routines.entries().filter(|(_, caller)| !caller.doubts.contains(&Doubt::Alias)) {
            // A body that the linker drops keeps only its own statics from being roots.
            let counts = |callee: &RoutineId| !caller.superseded || self.routines[*callee].binding == Binding::Local;
            for callee in caller.callees.iter().copied().filter(counts).map(|callee| components.of[callee.index()]) {
                is_covered[callee as usize] |= callee != components.of[id.index()];
            }
        }
        let mut roots = Vec::new();
        let may_be_root = |routine: &Routine| !routine.superseded && routine.node.origin == Origin::Defined;
        for (id, _) in self.routines.entries().filter(|(_, routine)| may_be_root(routine)) {
            if !std::mem::replace(&mut is_covered[components.of[id.index()] as usize], true) {
                roots.push(Root { alias: None, routines: vec![id] });
            }
        }
        roots
    }

    /// Whichever function needs the most stack.
    pub fn any_root(&self) -> Root {
        // Of equally deep functions the first counts, and that should be one that nothing calls.
        let entries = self.all_roots().into_iter().flat_map(|root| root.routines);
        Root {
            alias: None,
            routines: entries.chain(self.routines.ids().filter(|&id| !self.routines[id].superseded)).collect(),
        }
    }

    /// The bodies of one function.
    pub(super) fn find(&self, name: &str) -> Result<Vec<RoutineId>, Diagnostic> {
        let rank = |(id, routine): (RoutineId, &Routine)| {
            let closeness = routine.closeness(name)?;
            Some(((closeness > 0 && routine.superseded, closeness), id))
        };
        let ranked: Vec<_> = self.routines.entries().filter_map(rank).collect();
        let Some(best) = ranked.iter().map(|&(rank, _)| rank).min() else { return Err(self.unknown(name)) };
        let found: Vec<_> = ranked.into_iter().filter(|&(rank, _)| rank == best).map(|(_, id)| id).collect();
        let first = &self.routines[found[0]];
        let is_same = |other: &Routine| other.title() == first.title() || other.identity() == first.identity();
        if found.iter().all(|&id| is_same(&self.routines[id])) {
            return Ok(found);
        }
        let spelt: BTreeSet<_> = found.iter().map(|&id| self.routines[id].qualified_name()).collect();
        let choices = match spelt.len() {
            1 => choices(found.iter().map(|&id| self.routines[id].title())),
            _ => choices(spelt.iter().map(String::as_str)),
        };
        Err(Diagnostic {
            hint: choices,
            ..Diagnostic::error(format!("several functions have the name {}", quoted(name)))
        })
    }

    /// Like [`find`](Self::find), with the clones that the optimiser made.
    pub(super) fn find_with_clones(&self, name: &str) -> Result<Vec<RoutineId>, Diagnostic> {
        let found = self.find(name)?;
        let identity = self.routines[found[0]].identity();
        Ok(self.routines.ids().filter(|id| found.contains(id) || self.routines[*id].identity() == identity).collect())
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        let known: BTreeSet<_> = self.routines.iter().map(|routine| routine.name.as_str()).collect();
        let hint = choices(close_spellings(name, known.into_iter()).into_iter());
        Diagnostic { hint, ..Diagnostic::error(format!("no function has the name {}", quoted(name))) }
    }

    /// Drops from each long path the folders that do not tell its file from another.
    pub(super) fn shorten_files(&mut self) {
        let files: BTreeSet<String> = self.routines.iter().filter_map(|routine| routine.file.clone()).collect();
        let mut uses: HashMap<&str, usize> = HashMap::new();
        files.iter().flat_map(|file| names::tails(file)).for_each(|tail| *uses.entry(tail).or_default() += 1);
        for routine in self.routines.iter_mut() {
            let Some(file) = routine.file.as_deref().filter(|file| file.len() > LONGEST_PATH) else { continue };
            let shortest = names::tails(file).take_while(|tail| uses[tail] == 1).last();
            routine.needless_folders = shortest.map_or(0, |tail| file.len() - tail.len());
        }
    }

    /// The callees of each routine, by index.
    pub(super) fn calls(&self) -> Lists<u32> {
        let calls = self.routines.entries().flat_map(|(caller, routine)| {
            routine.callees.iter().map(move |callee| (caller.index() as u32, callee.index() as u32))
        });
        Lists::group(self.routines.len(), calls)
    }

    /// Lets each unresolved alias call every candidate that does not lead back to it, which is the larger reading.
    pub(super) fn widen_aliases(&mut self) {
        let mut callers = self.routines.map(|_| Vec::new());
        for (id, routine) in self.routines.entries() {
            routine.callees.iter().for_each(|&callee| callers[callee].push(id));
        }
        let mut leads_to = self.routines.map(|_| None);
        for alias in self.routines.ids() {
            let mut candidates = std::mem::take(&mut self.routines[alias].candidates);
            let mut pending = if candidates.is_empty() { Vec::new() } else { vec![alias] };
            while let Some(id) = pending.pop() {
                if leads_to[id].replace(alias) != Some(alias) {
                    pending.extend(&callers[id]);
                }
            }
            candidates.retain(|&id| leads_to[id] != Some(alias));
            candidates.iter().for_each(|&id| callers[id].push(alias));
            self.routines[alias].callees.extend(candidates);
        }
    }
}

fn choices<'a>(names: impl Iterator<Item = &'a str>) -> Option<String> {
    let names: Vec<_> = names.take(NAMED_IN_A_HINT).map(quoted).collect();
    (!names.is_empty()).then(|| format!("did you mean {}?", names.join(" or ")))
}
