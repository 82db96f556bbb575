//! Holds the getters of the table of attributes to its setters.

use crate::input::gdl::attributes::{self, Effect, Kind, Role, Scope};
use crate::{Format, Graph, WriteOptions};

/// Each is read under another name, or is geometry that a drawing gives.
const UNREAD: [&str; 7] = ["stretch", "shrink", "nonearedges", "frame", "label_at", "path", "curve"];

fn sample(kind: Kind) -> String {
    match kind {
        Kind::Number(range) => 7f64.clamp(range.least, range.most).to_string(),
        Kind::Keyword(_) => kind.keywords().pop().unwrap().into(),
        Kind::Color => "#123456".into(),
        Kind::Arrow => "line + solid".into(),
        Kind::Font => "helvBO18".into(),
        Kind::Point => "{ x: 3 y: 4 }".into(),
        _ => "words".into(),
    }
}

/// Sets the attribute in a fresh graph and reads it.
fn round_trip(scope: Scope, name: &str, value: &str) -> Option<String> {
    let mut graph = Graph::new();
    match scope {
        Scope::Node => graph.add_node("a", &[(name, value)]).map(|()| graph.node("a")?.attribute(name)),
        Scope::Edge => graph.add_edge("a", "b", &[(name, value)]).map(|()| graph.edges().next()?.attribute(name)),
        Scope::Subgraph => graph.add_subgraph("s", &[(name, value)]).map(|()| graph.subgraph("s")?.attribute(name)),
        _ => graph.set(name, value).map(|()| graph.attribute(name)),
    }
    .unwrap()
}

#[test]
fn every_attribute_that_can_be_set_can_be_read() {
    let has_value = |effect| matches!(effect, Effect::Layout(_) | Effect::Graph(_) | Effect::Node(_) | Effect::Edge(_));
    for row in attributes::all()
        .chain(attributes::beyond_gdl())
        .filter(|row| has_value(row.effect) && !UNREAD.contains(&row.name()))
    {
        for &scope in row.scopes.iter().filter(|&&scope| (scope, row.name()) != (Scope::Subgraph, "folding")) {
            let (name, given) = (row.name(), sample(row.kind));
            let read = round_trip(scope, name, &given).unwrap_or_else(|| panic!("`{name}` needs a getter"));
            // A keyword may have been given in another spelling.
            assert!(read == given || matches!(row.kind, Kind::Keyword(_)), "{name}: {given} gives {read}");
            assert_eq!(round_trip(scope, name, &read), Some(read), "{name}");
        }
    }
}

#[test]
fn what_dot_says_is_read_and_set() {
    let text = r#"graph { label=all a [shape=note URL="a.html;target:x"] a:e -- b [minlen=3 constraint=false] }"#;
    let mut graph = Graph::parse(text).unwrap();
    let (node, edge) = (graph.node("a").unwrap(), graph.edges().next().unwrap());
    assert_eq!(["directed", "label"].map(|name| graph.attribute(name).unwrap()), ["no", "all"]);
    assert_eq!(["figure", "URL"].map(|name| node.attribute(name).unwrap()), ["note", "a.html;target:x"]);
    assert_eq!(["minlen", "constraint", "tailport"].map(|name| edge.attribute(name).unwrap()), ["3", "no", "e"]);
    let key = edge.key();
    graph.set_edge(key, &[("minlen", "4"), ("constraint", "true")]).unwrap();
    assert!(graph.set_node("a", &[("figure", "tab")]).unwrap_err().message.contains("not set"));
    let longer = graph.clone().draw().unwrap().height();
    graph.set_edge(key, &[("minlen", "1")]).unwrap();
    assert!(longer > graph.draw().unwrap().height());
}

#[test]
fn a_link_is_one_thing_under_both_its_names() {
    let mut graph = Graph::parse(r#"graph: { node: { title: "a" info3: "href:old.html;target:x" } }"#).unwrap();
    assert_eq!(graph.node("a").unwrap().attribute("href").unwrap(), "old.html");
    graph.set_node("a", &[("href", "new.html")]).unwrap();
    assert_eq!(graph.node("a").unwrap().attribute("info3").unwrap(), "href:new.html");
    graph.set_node("a", &[("info3", "a note")]).unwrap();
    assert_eq!(graph.node("a").unwrap().attribute("href"), None);
}

/// A writer's own list says what it keeps, so this holds the lists to the outputs.
#[test]
fn each_attribute_changes_a_conversion_or_is_named_by_it() {
    let rows = attributes::all().chain(attributes::beyond_gdl()).filter(|row| row.role != Role::Spent);
    // These do nothing in this graph, whose nodes are pinned and fitted, and which has no table and no image file.
    let needs_more = "same_rank rank vertical_order textmode tailcell headcell iconfile imagescale imagepos";
    let mut silent = Vec::new();
    for row in rows.filter(|row| !UNREAD.contains(&row.name()) && needs_more.split(' ').all(|name| name != row.name()))
    {
        let (name, keywords) = (row.name(), row.kind.keywords());
        let other_keyword =
            || keywords.iter().find(|word| round_trip(row.scopes[0], name, word).unwrap() != row.default);
        let value = match (row.effect, row.kind) {
            (Effect::Node(_) | Effect::Edge(_) | Effect::Graph(_), Kind::Keyword(_)) => {
                other_keyword().unwrap().to_string()
            }
            (Effect::Node(_) | Effect::Edge(_) | Effect::Graph(_), _) => sample(row.kind),
            _ => continue,
        };
        let draw = |attributes: &[(&str, &str)]| {
            let text = r#"digraph { URL=g; subgraph cluster { label=s a } a [label="a long label" URL=a style=filled height=2 pos="0,0!"] b [pos="3,0!"]
                a -> b [URL=e label=e dir=both] }"#;
            let mut graph = Graph::parse(text).unwrap();
            match row.effect {
                Effect::Node(_) => graph.set_node("a", attributes),
                Effect::Edge(_) => graph.set_edge(super::EdgeKey(0), attributes),
                _ => attributes.iter().try_for_each(|(name, value)| graph.set(name, value)),
            }
            .unwrap();
            graph.draw().unwrap()
        };
        let (before, after) = (draw(&[]), draw(&[(name, &value)]));
        for format in [Format::Gdl, Format::Dot, Format::GraphMl, Format::DrawIo, Format::Mermaid] {
            let written = |drawing: &crate::Drawing| {
                let mut bytes = Vec::new();
                (drawing.write(format, &WriteOptions::default(), &mut bytes).unwrap(), bytes)
            };
            let is_named = after.unsaid(format).iter().any(|unsaid| unsaid.rsplit('.').next() == Some(name));
            let is_tag = ["href", "link_target", "tooltip", "id", "html_class"].contains(&name);
            let (warnings, _) = written(&after);
            let is_warned_of =
                is_tag && row.scopes != [Scope::Graph] && warnings.iter().any(|each| each.message.contains("links"));
            // These two know an undirected edge only by its lack of heads.
            let is_implied = name == "directed" && matches!(format, Format::DrawIo | Format::Mermaid);
            if !is_named && !is_warned_of && !is_implied && written(&before) == written(&after) {
                silent.push(format!("{format:?} {:?} {name}", row.scopes[0]));
            }
        }
    }
    assert_eq!(silent, [""; 0]);
}
