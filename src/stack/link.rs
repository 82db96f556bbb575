//! Joins the call graphs of the source files as the linker joins their object files.
//!
//! A call binds to a local or global definition of its own file; or else to the global one of another file; or else
//! to a weak one. Where that cannot be told, the call gets every body that it may mean, and these get a doubt.
//! Where a function's code shows a larger frame or more calls than its graph, the code counts.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::code::Body;
use super::dispatch::{Hierarchy, Method};
use super::program::{Program, Routine, RoutineId};
use super::symbols::{Binding, Code};
use super::{Doubt, INDIRECT_CALL, ObjectFile, helpers, names};
use crate::model::settings::End;
use crate::model::{Edge, FrameKind, Function, Graph, Node, NodeDraft, Origin};
use crate::support::diagnostic::Diagnostic;

/// What the compiler wrote for one source file.
#[derive(Debug)]
pub(crate) struct Unit {
    pub graph: Graph,
    pub object: ObjectFile,
}

#[derive(Clone, Copy, Debug)]
struct Definition {
    binding: Binding,
    /// `None` for code that GCC has not measured.
    body: Option<RoutineId>,
    is_chosen_at_load: bool,
}

/// Bodies with the same outline are copies, such as those of an inline function: the frame, and each callee with its
/// frame if it is in the same file and not global.
type Outline<'a> = (Option<u64>, FrameKind, BTreeSet<(&'a str, Option<u64>)>);

struct Linker<'a> {
    units: &'a [Unit],
    program: Program,
    /// For each unit, the bodies by their nodes.
    bodies: Vec<HashMap<u32, RoutineId>>,
    outlines: HashMap<RoutineId, Outline<'a>>,
    by_title: HashMap<&'a str, RoutineId>,
    /// For each unit, what its symbols stand for.
    own: Vec<HashMap<&'a str, Definition>>,
    /// The definitions that other files may see; after `choose_definitions`, those that the linker may take.
    shared: BTreeMap<&'a str, Vec<Definition>>,
    undefined: HashMap<&'a str, RoutineId>,
    /// The program is for a processor whose frames we read, so a function whose code is not at hand is in doubt.
    expects_code: bool,
}

pub(crate) fn link(units: &[Unit]) -> Result<Program, Diagnostic> {
    let mut linker = Linker {
        units,
        program: Program::default(),
        bodies: vec![HashMap::new(); units.len()],
        outlines: HashMap::new(),
        by_title: HashMap::new(),
        own: vec![HashMap::new(); units.len()],
        shared: BTreeMap::new(),
        undefined: HashMap::new(),
        expects_code: units.iter().any(|Unit { graph, object }| {
            object.shows_frames || graph.nodes.iter().any(|node| helpers::is_of_arm(&node.title))
        }),
    };
    (0..units.len()).for_each(|unit| linker.add_bodies(unit));
    if linker.program.routines.iter().all(|routine| routine.bytes.is_none()) {
        return Err(Diagnostic::error("no node of this graph gives the size of a stack frame")
            .with_hint("compile with `gcc -fcallgraph-info=su`, and pass the .ci files"));
    }
    (0..units.len()).for_each(|unit| linker.add_unresolved_aliases(unit));
    linker.choose_definitions();
    let hierarchy = Hierarchy::new(units.iter().flat_map(|unit| &unit.graph.classes));
    (0..units.len()).for_each(|unit| linker.add_calls(unit, &hierarchy));
    (0..units.len()).for_each(|unit| linker.add_calls_of_code(unit));

    let mut program = linker.program;
    for routine in program.routines.iter_mut() {
        let mut seen = HashSet::new();
        routine.callees.retain(|&callee| seen.insert(callee));
    }
    program.cut_off = units.iter().flat_map(|unit| unit.graph.cut_off.clone()).collect();
    Ok(program)
}

/// The nodes of the caller and of the callee, and the edge.
fn calls(graph: &Graph) -> impl Iterator<Item = (u32, u32, &Edge)> {
    graph.edges.iter().filter_map(|edge| match (edge.source, edge.target) {
        (End::Node(caller), End::Node(callee)) => Some((caller, callee, edge)),
        _ => None,
    })
}

/// The place of a call without the folders, which GNAT writes for only one of the two edges of a dispatching call.
fn place_of(edge: &Edge) -> Option<&str> {
    edge.label.as_ref()?.plain.rsplit(['/', '\\']).next()
}

fn binding_by_title(title: &str) -> Binding {
    match names::split(title) {
        (false, _) => Binding::Global,
        (true, symbol) if names::is_surely_local(symbol) => Binding::Local,
        (true, _) => Binding::LocalOrWeak,
    }
}

impl<'a> Linker<'a> {
    fn define(&mut self, unit: usize, symbol: &'a str, definition: Definition) {
        self.own[unit].insert(symbol, definition);
        if definition.binding != Binding::Local {
            self.shared.entry(symbol).or_default().push(definition);
        }
    }

    fn add_bodies(&mut self, unit: usize) {
        let Unit { graph, object } = &self.units[unit];
        let symbols = &object.symbols;
        let mut callees = vec![BTreeSet::new(); graph.nodes.len()];
        for (caller, callee, _) in calls(graph) {
            let callee = &graph.nodes[callee as usize];
            let (has_file, symbol) = names::split(&callee.title);
            callees[caller as usize].insert((symbol, Function::of(callee).bytes.filter(|_| has_file)));
        }
        let mut by_place = HashMap::new();
        for ((index, node), callees) in (0..).zip(&graph.nodes).zip(callees) {
            let function = Function::of(node);
            let is_body = function.bytes.is_some() || (node.origin == Origin::Defined && !callees.is_empty());
            if !is_body || node.title == INDIRECT_CALL {
                continue;
            }
            let symbol = names::split(&node.title).1;
            let entry = symbols.as_ref().and_then(|symbols| symbols.defined.get(symbol));
            let binding = entry.map_or_else(|| binding_by_title(&node.title), |entry| entry.binding);
            let mut routine = Routine::new(node, binding);
            routine.check_frame(object.bodies.get(symbol), self.expects_code);
            let outline = (routine.bytes, function.frame, callees);
            let body = self.program.routines.push(routine);
            self.bodies[unit].insert(index, body);
            self.outlines.insert(body, outline);
            self.by_title.entry(&node.title).or_insert(body);
            self.define(unit, symbol, Definition { binding, body: Some(body), is_chosen_at_load: false });
            by_place
                .extend(entry.filter(|entry| matches!(entry.code, Code::At { .. })).map(|entry| (entry.code, body)));
        }
        for (symbol, entry) in symbols.iter().flat_map(|symbols| &symbols.defined) {
            if !self.own[unit].contains_key(symbol.as_str()) {
                let (body, is_chosen_at_load) = (by_place.get(&entry.code).copied(), entry.code == Code::Chosen);
                self.define(unit, symbol, Definition { binding: entry.binding, body, is_chosen_at_load });
                if let Some(body) = body.filter(|_| entry.binding == Binding::Local) {
                    self.program.routines[body].local_aliases.push(symbol.clone());
                }
            }
        }
    }

    /// For C and C++, GCC declares every callee but an alias within the file.
    fn add_unresolved_aliases(&mut self, unit: usize) {
        let Unit { graph, object } = &self.units[unit];
        let is_ada = [".adb", ".ads"].iter().any(|ending| graph.title.contains(ending));
        if object.symbols.is_some() || is_ada || !graph.cut_off.is_empty() {
            return;
        }
        let mut candidates: Vec<_> = self.bodies[unit].values().copied().collect();
        candidates.sort_unstable();
        for node in graph.nodes.iter().filter(|node| node.origin == Origin::Implied) {
            let symbol = names::split(&node.title).1;
            let is_known = node.title == INDIRECT_CALL
                || Method::from_title(&node.title).is_some()
                || self.by_title.contains_key(node.title.as_str())
                || self.own_definition(unit, symbol).is_some();
            if !is_known {
                let binding = binding_by_title(&node.title);
                let (doubts, candidates) = (BTreeSet::from([Doubt::Alias]), candidates.clone());
                let body = self.program.routines.push(Routine { doubts, candidates, ..Routine::new(node, binding) });
                self.define(unit, symbol, Definition { binding, body: Some(body), is_chosen_at_load: false });
            }
        }
    }

    /// Keeps of each shared symbol the definitions that the linker may take, one of each set of copies.
    fn choose_definitions(&mut self) {
        let routines = &mut self.program.routines;
        for routine in routines.iter_mut() {
            routine.superseded = matches!(routine.binding, Binding::Weak | Binding::Global);
        }
        for (&symbol, definitions) in &mut self.shared {
            let outline = |definition: &Definition| definition.body.and_then(|body| self.outlines.get(&body));
            let has_global = definitions.iter().any(|definition| definition.binding == Binding::Global);
            let is_disputed = has_global || definitions.iter().any(|other| outline(other) != outline(&definitions[0]));
            let unsure = definitions.iter().filter(|definition| definition.binding == Binding::LocalOrWeak);
            for body in unsure.filter(|_| is_disputed).filter_map(|definition| definition.body) {
                routines[body].doubts.insert(Doubt::WeakOrStatic);
            }

            let mut seen = HashSet::new();
            definitions.retain(|one| (one.binding == Binding::Global) == has_global && seen.insert(outline(one)));
            let rivals = definitions.iter().filter(|definition| definition.binding != Binding::LocalOrWeak).count();
            for definition in definitions.iter() {
                let Some(routine) = definition.body.map(|body| &mut routines[body]) else { continue };
                routine.superseded = false;
                if rivals > 1 && definition.binding != Binding::LocalOrWeak {
                    routine.doubts.insert(Doubt::SeveralDefinitions);
                }
                if routine.symbol() != symbol {
                    routine.aliases.push(symbol.to_owned());
                }
            }
        }
    }

    fn add_calls(&mut self, unit: usize, hierarchy: &Hierarchy<'a>) {
        let graph = &self.units[unit].graph;
        // By place, because a function that was inlined keeps its dispatching calls under its own name.
        let mut dispatches: HashMap<&str, Vec<Method>> = HashMap::new();
        for (caller, callee, edge) in calls(graph) {
            let Some(method) = Method::from_title(&graph.nodes[callee as usize].title) else { continue };
            if let Some(place) = place_of(edge) {
                dispatches.entry(place).or_default().push(method);
            }
            if let Some(&caller) = self.bodies[unit].get(&caller) {
                self.add_dispatch(unit, caller, method, hierarchy);
            }
        }
        for (caller, callee, edge) in calls(graph) {
            let title = &graph.nodes[callee as usize].title;
            if Method::from_title(title).is_some() {
                continue;
            }
            let own_body = self.bodies[unit].get(&caller).copied();
            for caller in own_body.map_or_else(|| self.resolve(unit, caller), |body| vec![body]) {
                if title != INDIRECT_CALL {
                    let callees = self.resolve(unit, callee);
                    self.program.routines[caller].callees.extend(callees);
                } else if let Some(methods) = place_of(edge).and_then(|place| dispatches.get(place)) {
                    methods.iter().for_each(|&method| self.add_dispatch(unit, caller, method, hierarchy));
                } else {
                    self.program.routines[caller].doubts.insert(Doubt::IndirectCall);
                }
            }
        }
    }

    /// Adds the calls that inline assembly or the back end makes, of which the graph knows nothing.
    fn add_calls_of_code(&mut self, unit: usize) {
        let Unit { graph, object } = &self.units[unit];
        let mut planned = vec![HashSet::new(); graph.nodes.len()];
        for (caller, callee, _) in calls(graph) {
            planned[caller as usize].insert(names::split(&graph.nodes[callee as usize].title).1);
        }
        for ((index, node), planned) in (0..).zip(&graph.nodes).zip(planned) {
            let (caller, code) = (self.bodies[unit].get(&index), object.bodies.get(names::split(&node.title).1));
            let (Some(&caller), Some(code)) = (caller, code) else { continue };
            for callee in code.callees.iter().filter(|callee| !callee.0.iter().any(|name| planned.contains(&**name))) {
                let mut bodies = callee.0.iter().map(|name| self.bodies_of(unit, name, None));
                let bodies = bodies.find(|bodies| !bodies.is_empty());
                let bodies = bodies.unwrap_or_else(|| vec![self.undefined(&callee.0[0], None)]);
                self.program.routines[caller].callees.extend(bodies);
            }
            // A call of the graph that names no function in the code goes through a register, as with `-mlong-calls`.
            let named: HashSet<&str> = code.callees.iter().flat_map(|callee| &callee.0).map(String::as_str).collect();
            if code.calls_indirectly && planned.is_subset(&named) {
                self.program.routines[caller].doubts.insert(Doubt::IndirectCall);
            }
        }
    }

    fn add_dispatch(&mut self, unit: usize, caller: RoutineId, method: Method<'a>, hierarchy: &Hierarchy<'a>) {
        let targets = hierarchy.targets(method);
        let mut callees = Vec::new();
        for symbol in targets.functions {
            let bodies = self.bodies_of(unit, symbol, None);
            // An operation that is neither defined nor imported is abstract.
            let mut tables = self.units.iter().filter_map(|unit| unit.object.symbols.as_ref());
            if bodies.is_empty() && tables.any(|table| table.undefined.contains(symbol)) {
                callees.push(self.undefined(symbol, None));
            }
            callees.extend(bodies);
        }
        let caller = &mut self.program.routines[caller];
        caller.doubts.extend((targets.has_gaps || callees.is_empty()).then_some(Doubt::IndirectCall));
        caller.doubts.extend(targets.passes_thunks.then_some(Doubt::Thunk));
        caller.callees.extend(callees);
    }

    /// The bodies that a call to this node may reach.
    fn resolve(&mut self, unit: usize, index: u32) -> Vec<RoutineId> {
        let node = &self.units[unit].graph.nodes[index as usize];
        let (has_file, symbol) = names::split(&node.title);
        // A graph that was merged before may hold several functions with one symbol.
        let by_title = || self.by_title.get(node.title.as_str()).filter(|_| has_file);
        if let Some(&body) = self.bodies[unit].get(&index).or_else(by_title) {
            let binding = self.program.routines[body].binding;
            return self.bind(symbol, Some(Definition { binding, body: Some(body), is_chosen_at_load: false }), None);
        }
        let bodies = self.bodies_of(unit, symbol, Some(node));
        if bodies.is_empty() { vec![self.undefined(symbol, Some(node))] } else { bodies }
    }

    fn bodies_of(&mut self, unit: usize, symbol: &'a str, node: Option<&Node>) -> Vec<RoutineId> {
        match self.own_definition(unit, symbol) {
            Some(own) => self.bind(symbol, Some(own), node),
            None if self.shared.contains_key(symbol) => self.bind(symbol, None, node),
            None => {
                let form = names::base_object_form(symbol);
                let shared = form.and_then(|form| Some(*self.shared.get_key_value(form.as_str())?.0));
                shared.map(|symbol| self.bind(symbol, None, node)).unwrap_or_default()
            }
        }
    }

    /// Without an object file, two kinds of alias are known by their names.
    fn own_definition(&self, unit: usize, symbol: &str) -> Option<Definition> {
        let own = &self.own[unit];
        let local_alias = || {
            let target = own.get(symbol.split_once(names::LOCAL_ALIAS)?.0)?;
            Some(Definition { binding: Binding::Local, ..*target })
        };
        let base_form = || own.get(names::base_object_form(symbol)?.as_str()).copied();
        own.get(symbol).copied().or_else(local_alias).or_else(base_form)
    }

    /// `own` is the definition in the caller's file.
    fn bind(&mut self, symbol: &'a str, own: Option<Definition>, node: Option<&Node>) -> Vec<RoutineId> {
        let shared = self.shared.get(symbol).map(Vec::as_slice).unwrap_or_default();
        let chosen: Vec<Definition> = match own {
            Some(own) if matches!(own.binding, Binding::Local | Binding::Global) || shared.is_empty() => vec![own],
            Some(own) if own.binding == Binding::LocalOrWeak => [own]
                .into_iter()
                .chain(shared.iter().copied().filter(|other| other.binding == Binding::Global))
                .collect(),
            _ => shared.to_vec(),
        };
        let body_of = |definition: Definition| {
            let body = definition.body.unwrap_or_else(|| self.undefined(symbol, node));
            let doubts = &mut self.program.routines[body].doubts;
            if definition.is_chosen_at_load {
                *doubts = BTreeSet::from([Doubt::IndirectCall]);
            }
            // If it is static, the call means a function of some library. A C++ name is too particular for that.
            if own.is_none() && definition.binding == Binding::LocalOrWeak && !names::is_mangled(symbol) {
                doubts.insert(Doubt::WeakOrStatic);
            }
            body
        };
        chosen.into_iter().map(body_of).collect()
    }

    fn undefined(&mut self, symbol: &'a str, node: Option<&Node>) -> RoutineId {
        *self.undefined.entry(symbol).or_insert_with(|| {
            self.program
                .routines
                .push(node.map_or_else(|| Routine::declared(symbol), |node| Routine::new(node, Binding::Global)))
        })
    }
}

impl Routine {
    fn check_frame(&mut self, code: Option<&Body>, expects_code: bool) {
        let Some(bytes) = self.bytes else { return };
        let Some(code) = code else {
            self.is_unchecked = true;
            self.doubts.extend(expects_code.then_some(Doubt::Unchecked));
            return;
        };
        self.bytes = Some(bytes.max(code.frame));
        if code.loses_track && !self.doubts.contains(&Doubt::DynamicFrame) {
            self.doubts.insert(Doubt::StackPointer);
        }
    }

    /// A function that no graph has a node for.
    pub(super) fn declared(title: &str) -> Self {
        let mut node = NodeDraft::blank().titled(title.into(), &Default::default()).finish();
        node.origin = Origin::Implied;
        Self::new(&node, Binding::Global)
    }
}
