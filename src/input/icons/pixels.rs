//! What every decoder of icons gives.

const LONGEST_SIDE: u32 = 4096;

/// Width, height and RGBA bytes.
pub(crate) type Pixels = (u32, u32, Vec<u8>);

pub(crate) fn check_size(width: u32, height: u32) -> Result<(), String> {
    let fits = [width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side));
    if fits { Ok(()) } else { Err(format!("it is {width} x {height} pixels, and a side must be 1 to {LONGEST_SIDE}")) }
}
