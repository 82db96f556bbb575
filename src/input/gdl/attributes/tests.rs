//! Holds the reference page and the grammar to the table.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::*;
use crate::Graph;
use crate::input::gdl::Prefix;
use crate::input::gdl::reader::tests::warnings;
use crate::model::NAMED_COLORS;

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

const INTRODUCTION: &str = "\
# Attributes

<!-- Generated from src/input/gdl/attributes. Renew it with: RENEW=1 cargo test reference_page -->

`gdlkit attributes NAME` prints the same facts for one attribute. [language.md](language.md) has the syntax.

- Letter case and underscores do not count in names and keywords.
- `node.NAME` and `edge.NAME` set a default for later entries. `foldnode.NAME` and `foldedge.NAME` style what folding makes.
- A boxed subgraph takes the layout attributes that it does not set from the box or graph round it.
- Lengths are pixels. Horizontal and vertical are meant for `top_to_bottom`, and turn with the orientation.
- A value out of range gives a warning and is ignored. Most numbers below their range are raised to it instead, as in VCG.
";

const BEYOND_GDL: &str = "
## What only DOT can say

A GDL file cannot use the attributes below. [The library](library.md) reads and sets them by these names, and a
conversion names those that it leaves out.
";

fn reference_page() -> String {
    let mut page = String::from(INTRODUCTION);
    for (heading, rows) in groups().chain(dot_table::GROUPS) {
        if std::ptr::eq(*rows, dot_table::GROUPS[0].1) {
            page += BEYOND_GDL;
        }
        let has_effect = !matches!(rows[0].effect, Effect::Quiet | Effect::Warned);
        let columns = if has_effect { "| Values | Default | Effect |\n|---|---" } else { "| Note |\n" };
        write!(page, "\n## {heading}\n\n| Attribute | Where {columns}|---|---|---|\n").unwrap();
        for row in *rows {
            let others: String = row.spellings().skip(1).map(|spelling| format!(", `{spelling}`")).collect();
            write!(page, "| `{}`{others} | {} ", row.heading(), row.places()).unwrap();
            if has_effect {
                let is_read_only = matches!(row.effect, Effect::ReadOnly);
                let values = if is_read_only { "can only be read".into() } else { row.kind.description() };
                write!(page, "| {values} | {} ", row.default).unwrap();
            }
            writeln!(page, "| {} |", row.help).unwrap();
        }
    }
    page += "\n## Colour names\n\n| Index | Name | Red | Green | Blue |\n|---|---|---|---|---|\n";
    for (index, (names, color)) in NAMED_COLORS.iter().enumerate() {
        writeln!(page, "| {index} | `{}` | {} | {} | {} |", names.replace('|', "`, `"), color.0, color.1, color.2)
            .unwrap();
    }
    page
}

#[test]
fn the_reference_page_is_current() {
    let path = in_project("docs/attributes.md");
    if std::env::var_os("RENEW").is_some() {
        std::fs::write(&path, reference_page()).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap().replace('\r', "");
    assert!(written == reference_page(), "renew it with: RENEW=1 cargo test reference_page");
}

/// The quoted terminals of one rule of the grammar.
fn terminals(rule: &str) -> BTreeSet<String> {
    let grammar = std::fs::read_to_string(in_project("grammar/gdl.ebnf")).unwrap();
    let start = grammar.find(&format!("\n{rule} =")).unwrap_or_else(|| panic!("no rule {rule}"));
    let body = grammar[start..].split(" ;").next().unwrap();
    let words = body.split('"').skip(1).step_by(2).filter(|word| word.starts_with(char::is_alphanumeric));
    words.map(str::to_owned).collect()
}

fn set_of<'a>(words: impl IntoIterator<Item = &'a str>) -> BTreeSet<String> {
    words.into_iter().map(str::to_owned).collect()
}

#[test]
fn the_grammar_has_the_parsers_keywords() {
    let names = |wanted: fn(&Attribute) -> bool| set_of(all().filter(|row| wanted(row)).flat_map(Attribute::spellings));
    let of_rules = |rules: &[&str]| rules.iter().flat_map(|rule| terminals(rule)).collect::<BTreeSet<_>>();
    let top = of_rules(&["top_name", "shared_name", "indexed_name", "action_name", "palette_name", "switch"]);
    assert_eq!(top, names(|row| row.scopes.contains(&Scope::Graph)));
    let subgraph = of_rules(&[
        "subgraph_name",
        "node_name",
        "shared_name",
        "indexed_name",
        "action_name",
        "palette_name",
        "switch",
    ]);
    assert_eq!(subgraph, names(|row| row.scopes.contains(&Scope::Subgraph)));
    assert_eq!(
        of_rules(&["node_name", "action_name", "node_attribute"]),
        names(|row| row.scopes.contains(&Scope::Node))
    );
    assert_eq!(terminals("edge_name"), names(|row| row.scopes.contains(&Scope::Edge)));
    assert_eq!(terminals("region_attribute"), names(|row| row.scopes.contains(&Scope::Region)));
    assert_eq!(of_rules(&["indexed_name", "action_name", "palette_name"]), names(|row| row.indices.is_some()));
    assert_eq!(of_rules(&["keyword", "color_name"]), set_of(all().flat_map(|row| row.kind.keywords())));
    assert_eq!(of_rules(&["graph", "node", "edge_kind", "region"]), set_of(BLOCKS.iter().map(|&(name, _)| name)));
    assert_eq!(terminals("default"), set_of(Prefix::ALL.iter().map(|&(name, _)| name)));
}

#[test]
fn no_spelling_has_two_meanings_in_one_scope() {
    for row in all().chain(beyond_gdl()) {
        for (spelling, &scope) in row.spellings().flat_map(|name| row.scopes.iter().map(move |scope| (name, scope))) {
            assert!(std::ptr::eq(find_in_model(spelling, scope).unwrap().0, row), "{spelling}");
        }
    }
}

/// The table's defaults are words for people, so this checks them against the code.
#[test]
fn setting_the_stated_default_changes_nothing() {
    let unset_differs = ["yspace", "margin"];
    let state = |attribute: &str, node: &str, edge: &str| {
        let text =
            format!("graph: {{ {attribute} node: {{ title: a {node} }} edge: {{ source: a target: a {edge} }} }}");
        assert_eq!(warnings(&text), [""; 0]);
        format!("{:?}", Graph::parse(&text).unwrap())
    };
    let stated = all().filter(|row| !row.default.is_empty() && !row.default.contains(' '));
    for row in stated.filter(|row| !unset_differs.contains(&row.name())) {
        let pair = format!("{}: {}", row.name(), row.default);
        let changed = match row.scopes[0] {
            Scope::Graph => state(&pair, "", ""),
            Scope::Node => state("", &pair, ""),
            Scope::Edge => state("", "", &pair),
            Scope::Subgraph | Scope::Region => continue,
        };
        assert_eq!(changed, state("", "", ""), "{pair}");
    }
}

/// Whoever has read a grammar finds each production's parser by its name.
#[test]
fn the_parsers_have_the_names_of_the_productions() {
    let gdl = "graph entry node edge edge_kind region class default graph_attribute node_attribute edge_attribute \
               region_attribute value braces switch string bare_word comment";
    let dot = "graph_head statement attribute_statement chain_tail edge_operator operand subgraph_head node_list \
               node_id port attribute_lists attribute_list attribute assigned_value id word name numeral string \
               string_piece quoted_string html_string";
    for (language, productions) in [("gdl", gdl), ("dot", dot)] {
        let read = |path: String| std::fs::read_to_string(in_project(&path)).unwrap();
        let grammar = read(format!("grammar/{language}.ebnf"));
        let code = read(format!("src/input/{language}/grammar.rs")) + &read(format!("src/input/{language}/token.rs"));
        for name in productions.split(' ') {
            assert!(grammar.contains(&format!("\n{name} =")), "{language}: {name}");
            assert!(
                code.contains(&format!("fn {name}(")) || code.contains(&format!("fn {name}<")),
                "{language}: {name}"
            );
        }
    }
}
