//! Attributes that come from outside the file.

use super::Prefix;
use super::attributes::{self, Attribute, Effect, Refusal, Scope, Setting};
use crate::model::{Change, Defaults, EdgeDraft, Graph, NodeDraft, Palette, Rgb};
use crate::support::diagnostic::{Diagnostic, quoted};

#[derive(Clone, Debug, Default)]
pub(crate) struct Assignments {
    /// The file beats these.
    pub presets: Vec<Assignment>,
    /// These beat the file's top level.
    pub overrides: Vec<Assignment>,
}

impl Assignments {
    pub fn set(&mut self, assignment: Assignment) -> Result<(), Diagnostic> {
        for rival in assignment.rivals() {
            // In front, so that a value that is set for the rival itself still wins.
            self.overrides.insert(0, Assignment::new(rival, "no")?);
        }
        self.overrides.push(assignment);
        Ok(())
    }

    /// Whether the file's own top-level value of this attribute is to be passed over.
    pub(super) fn beats(&self, prefix: Option<Prefix>, setting: &Setting) -> bool {
        self.overrides
            .iter()
            .any(|own| own.prefix == prefix && std::ptr::eq(own.attribute, setting.attribute) && own.index.is_none())
    }
}

type Find = fn(&str, Scope) -> Option<(&'static Attribute, Option<u32>)>;

/// A top-level attribute or default. Its value stays text until the file's palette is known.
#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub prefix: Option<Prefix>,
    pub attribute: &'static Attribute,
    index: Option<u32>,
    value: String,
}

impl Assignment {
    /// What `name` stands for, with an empty value.
    pub fn named(name: &str) -> Result<Self, Diagnostic> {
        Self::found_by(attributes::find, name)
    }

    fn found_by(find: Find, name: &str) -> Result<Self, Diagnostic> {
        let (prefix, name) = match name.split_once('.') {
            None => (None, name),
            Some((prefix, name)) => (Some(Prefix::named(prefix).ok_or_else(|| unknown_prefix(prefix))?), name),
        };
        let scope = prefix.map_or(Scope::Graph, scope_of);
        let (attribute, index) = find(name, scope).ok_or_else(|| attributes::unknown(name, scope))?;
        if let Some(prefix) = prefix {
            check_default(prefix, attribute)?;
        }
        Ok(Self { prefix, attribute, index, value: String::new() })
    }

    pub fn new(name: &str, value: &str) -> Result<Self, Diagnostic> {
        Self::named(name)?.with_value(value)
    }

    /// Also takes the names of what GDL has no word for.
    pub fn in_model(name: &str, value: &str) -> Result<Self, Diagnostic> {
        Self::found_by(attributes::find_in_model, name)?.with_value(value)
    }

    fn with_value(self, value: &str) -> Result<Self, Diagnostic> {
        let value = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value);
        let mut any_palette = Palette::default();
        (0..=u8::MAX).for_each(|index| any_palette.define(index, Rgb::BLACK));
        let assignment = Self { value: value.to_owned(), ..self };
        assignment.setting(&any_palette)?;
        Ok(assignment)
    }

    pub fn setting(&self, palette: &Palette) -> Result<Setting, Diagnostic> {
        self.attribute.setting(self.index, self.value.as_str().into(), palette).map_err(Refusal::explain)
    }

    pub fn steers_layout(&self) -> bool {
        matches!(self.attribute.effect, Effect::Layout(_))
    }

    /// The flags that would leave this choice of an edge style without effect.
    fn rivals(&self) -> &'static [&'static str] {
        let flag = || self.attribute.setting(None, self.value.as_str().into(), &Palette::default()).ok();
        match self.attribute.name() {
            "splines" if flag().is_some_and(|set| set.value.flag()) => &["manhattan_edges", "smanhattan_edges"],
            "manhattan_edges" if flag().is_some_and(|set| !set.value.flag()) => &["smanhattan_edges"],
            _ => &[],
        }
    }

    pub fn apply(&self, graph: &mut Graph, defaults: &mut Defaults) -> Result<(), Diagnostic> {
        if matches!(self.attribute.effect, Effect::Warned | Effect::ReadOnly) {
            return Err(self.attribute.no_effect());
        }
        let setting = self.setting(&graph.palette)?;
        match self.prefix {
            None => setting.apply_to_graph(graph),
            Some(prefix) => apply_default(prefix, setting, graph, defaults),
        }
        Ok(())
    }
}

fn unknown_prefix(prefix: &str) -> Diagnostic {
    Diagnostic::error(format!("{} has no defaults", quoted(prefix)))
        .with_hint("defaults start with `node.`, `edge.`, `foldnode.` or `foldedge.`")
}

pub(super) fn scope_of(prefix: Prefix) -> Scope {
    match prefix {
        Prefix::Node | Prefix::FoldNode => Scope::Node,
        Prefix::Edge | Prefix::FoldEdge => Scope::Edge,
    }
}

pub(super) fn check_default(prefix: Prefix, attribute: &Attribute) -> Result<(), Diagnostic> {
    let is_name = matches!(attribute.effect, Effect::Title | Effect::Source | Effect::Target);
    if is_name || prefix == Prefix::FoldNode && attribute.name() == "folding" {
        return Err(Diagnostic::error(format!("`{}` cannot have a default", attribute.name())));
    }
    Ok(())
}

pub(super) fn apply_default(prefix: Prefix, setting: Setting, graph: &mut Graph, defaults: &mut Defaults) {
    fn replace<T>(list: &mut Vec<Change<T>>, change: Change<T>) {
        list.retain(|earlier| earlier.name != change.name);
        list.push(change);
    }
    match prefix {
        Prefix::Node => defaults.node.apply(setting),
        Prefix::Edge => defaults.edge.apply(setting),
        Prefix::FoldNode => replace(&mut graph.folding.summary, setting.deferred(NodeDraft::apply)),
        Prefix::FoldEdge => replace(&mut graph.folding.replacement, setting.deferred(EdgeDraft::apply)),
    }
}
