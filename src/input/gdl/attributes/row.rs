//! A row of the table, and how its value reaches the model.

use std::borrow::Cow;

use super::getter::Getter;
use super::value::{Kind, Value};
use crate::model::settings::Settings;
use crate::model::{Change, Defaults, Edge, EdgeDraft, Graph, Node, NodeDraft, Palette, Region, Status, Subgraph};
use crate::support::diagnostic::Diagnostic;

/// Where an attribute is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Graph,
    Subgraph,
    Node,
    Edge,
    Region,
}

impl Scope {
    pub(super) const COUNT: usize = 5;

    pub fn noun(self) -> &'static str {
        ["the top-level graph", "a subgraph", "a node", "an edge", "a region"][self as usize]
    }
}

/// One row of the table. A name has a row for each meaning: `color` has three.
#[derive(Debug)]
pub(crate) struct Attribute {
    /// Separated by `|`, the main one first.
    pub(super) spellings: &'static str,
    pub scopes: &'static [Scope],
    pub kind: Kind,
    /// The numbers that may follow the name, as in `infoname 1`.
    pub indices: Option<(u32, u32)>,
    pub default: &'static str,
    pub help: &'static str,
    pub effect: Effect,
    pub getter: Getter,
    pub role: Role,
    /// The row whose value is this one's default.
    pub follows: Option<&'static str>,
}

/// What becomes of an attribute when a drawing is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is written as it is, and a format that has no word for it says so.
    Plain,
    /// The same, but VCG does not know it.
    Extension,
    /// The same, but GDL gets the value that the drawing has.
    Drawn,
    /// It has done its work by then, or is another name for a row, so nothing is lost with it.
    Spent,
}

/// What an attribute does with its value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect {
    Layout(fn(&mut Settings, Value)),
    Graph(fn(&mut Graph, Value)),
    Indexed(fn(&mut Graph, u32, Value)),
    Node(fn(&mut NodeDraft, Value)),
    Edge(fn(&mut EdgeDraft, Value)),
    Region(fn(&mut Region, Value)),
    /// These four say what an entry is or refers to, so the reader takes them itself.
    Title,
    Source,
    Target,
    Hidden,
    /// `colorentry`, which comes before everything else.
    Palette,
    /// Nothing, and no warning: it is for a viewer, or files carry it as a matter of course.
    Quiet,
    /// Nothing, with a warning.
    Warned,
    /// It only sums up what a DOT file said, and cannot be set.
    ReadOnly,
}

/// A heading of the reference, and its rows.
pub(crate) type Group = (&'static str, &'static [Attribute]);

impl Attribute {
    pub(super) const fn new(
        spellings: &'static str,
        scopes: &'static [Scope],
        kind: Kind,
        default: &'static str,
        help: &'static str,
        effect: Effect,
    ) -> Self {
        Self {
            spellings,
            scopes,
            kind,
            indices: None,
            default,
            help,
            effect,
            getter: Getter::None,
            role: Role::Plain,
            follows: None,
        }
    }

    pub(super) const fn read_by(self, getter: Getter) -> Self {
        Self { getter, ..self }
    }

    pub(super) const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub(super) const fn spent(self) -> Self {
        self.role(Role::Spent)
    }

    pub(super) const fn following(self, name: &'static str) -> Self {
        Self { follows: Some(name), ..self }
    }

    pub(super) const fn indexed(self, first: u32, last: u32) -> Self {
        Self { indices: Some((first, last)), ..self }
    }

    pub(super) const fn only_in(self, scopes: &'static [Scope]) -> Self {
        Self { scopes, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.spellings().next().unwrap_or_default()
    }

    /// The main one first. Each may also be written in any letter case, and with or without underscores.
    pub fn spellings(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.spellings.split('|')
    }

    /// Checks the number after the name, and the value.
    pub fn setting<'a>(
        &'static self,
        index: Option<u32>,
        value: Cow<'a, str>,
        palette: &Palette,
    ) -> Result<Setting, Refusal<'a>> {
        if let Some((first, last)) = self.indices
            && !index.is_some_and(|index| (first..=last).contains(&index))
        {
            return Err(Refusal::Index(self, first, last));
        }
        let value = self.kind.read(value, palette).map_err(|text| Refusal::Value(self, text))?;
        Ok(Setting { attribute: self, index: index.unwrap_or(0), value })
    }

    /// For [`Effect::Warned`] and [`Effect::ReadOnly`].
    pub fn no_effect(&self) -> Diagnostic {
        if matches!(self.effect, Effect::ReadOnly) {
            return Diagnostic::error(format!("`{}` can be read, but not set", self.name()));
        }
        Diagnostic::warning(format!("`{}` has no effect on the picture", self.name()))
            .with_hint(format!("remove it: {}", self.help.trim_end_matches('.')))
    }
}

/// Reading values back.
impl Attribute {
    pub fn of_layout(&self, settings: &Settings) -> Option<Value> {
        if let Getter::Layout(get) = self.getter { get(settings) } else { None }
    }

    /// `index` is the number after the name, as in `classname 2`.
    pub fn of_graph(&self, graph: &Graph, index: Option<u32>) -> Option<Value> {
        match self.getter {
            Getter::Graph(get) => get(graph),
            Getter::Indexed(get) => get(graph, index?),
            _ => self.of_layout(&graph.settings),
        }
    }

    pub fn of_node(&self, node: &Node) -> Option<Value> {
        if let Getter::Node(get) = self.getter { get(node) } else { None }
    }

    /// Without the layout attributes, which a subgraph inherits.
    pub fn of_subgraph(&self, subgraph: &Subgraph) -> Option<Value> {
        if let Getter::Subgraph(get) = self.getter { get(subgraph) } else { self.of_node(&subgraph.node) }
    }

    pub fn of_edge(&self, edge: &Edge) -> Option<Value> {
        if let Getter::Edge(get) = self.getter { get(edge) } else { None }
    }
}

/// A bad value. Finding its hint takes time, which a flood of them is spared.
#[derive(Debug)]
pub(crate) enum Refusal<'a> {
    Index(&'static Attribute, u32, u32),
    Value(&'static Attribute, Cow<'a, str>),
}

impl Refusal<'_> {
    pub fn explain(self) -> Diagnostic {
        match self {
            Self::Index(attribute, first, last) => {
                Diagnostic::error(format!("`{}` needs a number from {first} to {last} after it", attribute.name()))
            }
            Self::Value(attribute, text) => attribute.kind.refusal(attribute.name(), text.trim_ascii()),
        }
    }
}

/// An attribute with a checked value.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub attribute: &'static Attribute,
    pub index: u32,
    pub value: Value,
}

impl Setting {
    pub fn apply_to_graph(self, graph: &mut Graph) {
        match self.attribute.effect {
            Effect::Layout(_) => self.apply_to_layout(&mut graph.settings),
            Effect::Graph(set) => set(graph, self.value),
            Effect::Indexed(set) => set(graph, self.index, self.value),
            Effect::Title => graph.title = self.value.string(),
            Effect::Hidden => drop(graph.folding.hidden_classes.insert(self.value.count())),
            Effect::Palette => graph.palette.define(self.index as u8, self.value.color()),
            _ => {}
        }
    }

    /// For what is made only after reading, such as a summary node.
    pub fn deferred<T: 'static>(self, apply: fn(&mut T, Self)) -> Change<T> {
        let text_size = if let Value::Text(text) = &self.value { text.weight() } else { 0 };
        Change::new(self.attribute.name(), text_size, move |target| apply(target, self.clone()))
    }

    pub fn apply_to_layout(self, settings: &mut Settings) {
        if let Effect::Layout(set) = self.attribute.effect {
            set(settings, self.value);
        }
    }
}

impl NodeDraft {
    pub fn apply(&mut self, setting: Setting) {
        match setting.attribute.effect {
            Effect::Node(set) => set(self, setting.value),
            Effect::Layout(_) => self.own_settings.push(setting.deferred(|all, own| own.apply_to_layout(all))),
            _ => {}
        }
    }
}

impl EdgeDraft {
    pub fn apply(&mut self, setting: Setting) {
        if let Effect::Edge(set) = setting.attribute.effect {
            set(self, setting.value);
        }
    }
}

impl Defaults {
    /// What a subgraph with these settings starts from. A summary node follows the node defaults, except `folding`.
    /// A frame takes only their font, or it would look like its members.
    pub fn subgraph(&self, settings: &[Setting], palette: &Palette) -> NodeDraft {
        let mut draft = NodeDraft::new(palette);
        let status = settings.iter().filter(|setting| setting.attribute.scopes == [Scope::Subgraph]);
        status.for_each(|setting| draft.apply(setting.clone()));
        if matches!(draft.status, Some(Status::Boxed | Status::Clustered | Status::Wrapped)) {
            draft.node.look.font = self.node.node.look.font;
        } else {
            draft = self.node.inherit();
            draft.node.folding = None;
        }
        draft
    }
}
