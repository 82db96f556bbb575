//! The parts of GCC's titles, and the names that people know functions by.

use cpp_demangle::{DemangleOptions, Symbol};

/// What the optimiser appends to the name of a copy or a part of a function.
const CLONE_SUFFIXES: [&str; 5] = [".constprop", ".isra", ".part", ".cold", LOCAL_ALIAS];
/// A second name by which a file calls its own function without the dynamic linker.
pub(super) const LOCAL_ALIAS: &str = ".localalias";

/// Whether the title has the form `FILE:SYMBOL` of a static or weak function, and the symbol.
pub(super) fn split(title: &str) -> (bool, &str) {
    let with_file = title.rsplit_once(':').filter(|(file, _)| !file.is_empty() && !file.ends_with(':'));
    let symbol = with_file.map_or(title, |(_, symbol)| symbol);
    // A star marks a name that was given with `asm`.
    (with_file.is_some(), symbol.strip_prefix('*').unwrap_or(symbol))
}

/// The path, and then what is left of it after each of its folders.
pub(super) fn tails(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| Some(path.split_once(['/', '\\'])?.1))
}

/// The symbol of the function that this one is a clone of, or else its own.
pub(super) fn original(symbol: &str) -> &str {
    &symbol[..CLONE_SUFFIXES.iter().filter_map(|suffix| symbol.find(suffix)).min().unwrap_or(symbol.len())]
}

pub(super) fn is_mangled(symbol: &str) -> bool {
    symbol.starts_with("_Z")
}

/// Clones, nested functions, and C++ functions that are static or in an unnamed namespace are never weak.
pub(super) fn is_surely_local(symbol: &str) -> bool {
    symbol.contains('.') || symbol.starts_with("_ZL") || symbol.contains("_GLOBAL__N_")
}

/// As the source spells it, with the parameters of a C++ function.
pub(super) fn readable(symbol: &str) -> String {
    demangled(symbol, DemangleOptions::new().no_return_type())
}

pub(super) fn without_parameters(symbol: &str) -> String {
    demangled(symbol, DemangleOptions::new().no_return_type().no_params())
}

fn demangled(symbol: &str, options: DemangleOptions) -> String {
    let stem = symbol.split('.').next().filter(|stem| !stem.is_empty()).unwrap_or(symbol);
    let parsed = Some(stem).filter(|stem| is_mangled(stem)).and_then(|stem| Symbol::new(stem).ok());
    parsed.and_then(|parsed| parsed.demangle_with_options(&options).ok()).unwrap_or_else(|| stem.to_owned())
}

/// The base-object form of a complete-object constructor or destructor. Where the two do the same, GCC calls the
/// latter and defines only the former.
pub(super) fn base_object_form(symbol: &str) -> Option<String> {
    if !is_mangled(symbol) {
        return None;
    }
    // The same letters may stand in an identifier, and changing those changes the readable name.
    let places = ["C1", "CI1", "D1"].into_iter().flat_map(|mark| symbol.match_indices(mark));
    let mut forms =
        places.map(|(at, mark)| format!("{}2{}", &symbol[..at + mark.len() - 1], &symbol[at + mark.len()..]));
    forms.find(|form| readable(form) == readable(symbol))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_give_their_symbols() {
        assert_eq!(split("main"), (false, "main"));
        assert_eq!(split("C:\\src\\a.c:*helper"), (true, "helper"));
        assert_eq!(split("net::send"), (false, "net::send"));
    }

    #[test]
    fn names_lose_their_mangling_and_suffixes() {
        assert_eq!(readable("_ZN3net4sendEPKci.isra.0"), "net::send(char const*, int)");
        assert_eq!(without_parameters("_ZN3net4sendEPKci"), "net::send");
        assert_eq!(readable("helper.lto_priv.0"), "helper");
        assert_eq!(original("helper.lto_priv.0.constprop.2"), "helper.lto_priv.0");
    }

    #[test]
    fn only_the_mark_of_a_constructor_is_changed() {
        assert_eq!(base_object_form("_ZN4ADC1C1Ev").as_deref(), Some("_ZN4ADC1C2Ev"));
        assert_eq!(base_object_form("_ZN4ADC14readEv"), None);
    }
}
