//! What is known of the routines that GCC's back ends and the linker call without a word in the call graph.

/// Thumb-1 has no instruction for a `switch`. These jump by the table that follows their call.
pub(super) fn is_switch(symbol: &str) -> bool {
    symbol.starts_with("__gnu_thumb1_case_")
}

/// The stack that a routine of libgcc takes which is written in assembly and calls nothing.
pub(super) fn frame(symbol: &str) -> Option<u64> {
    match symbol.strip_prefix("__gnu_thumb1_case_") {
        Some("sqi" | "uqi") => Some(4),
        Some("shi" | "uhi" | "si") => Some(8),
        _ => symbol.starts_with("__x86.get_pc_thunk.").then_some(4),
    }
}

/// On Windows this touches the pages of a large frame before that is made, and so stays within it.
pub(super) fn only_probes(symbol: &str) -> bool {
    symbol == "___chkstk_ms"
}

/// The function to which the linker's veneer of this name leads, or else the symbol itself.
pub(super) fn behind_veneer(symbol: &str) -> &str {
    let target = |ending| symbol.strip_prefix("__")?.strip_suffix(ending);
    ["_veneer", "_from_thumb", "_from_arm"].into_iter().find_map(target).unwrap_or(symbol)
}

/// Only code for 32-bit ARM calls the routines of its ABI.
pub(super) fn is_of_arm(symbol: &str) -> bool {
    symbol.starts_with("__aeabi_")
}
