//! Decodes A64, the instruction set of AArch64.

use super::instruction::{Convention, Flow, Instruction, Operand, Operation, Register, Registers};
use super::instruction::{field, flag, signed, unsigned};

/// In most instructions this number means zero instead.
const SP: Register = Register(31);

pub(super) const CONVENTION: Convention =
    Convention { stack_pointer: SP, return_address: Register(30), scratch: 0x4007_FFFF, has_64_bits: true };

pub(super) fn decode(word: u32, address: u64) -> Instruction {
    match field(word, 25, 4) {
        0 if word >> 16 == 0 => Instruction::go(Flow::Trap),
        2 => scalable_vectors(word),
        8 | 9 => with_constant(word),
        10 | 11 => control(word, address),
        4 | 6 | 12 | 14 => transfer(word),
        5 | 13 => with_registers(word),
        7 | 15 => floating_point(word),
        _ => Instruction::nothing(),
    }
}

/// The register at this bit, in an instruction that cannot name the stack pointer.
fn general(word: u32, low: u32) -> Registers {
    Register::at(word, low, 5).bit() & !SP.bit()
}

/// `addvl` and `addpl` move by a length that only the processor knows.
fn scalable_vectors(word: u32) -> Instruction {
    let counts = word & 0xFF20_C000 == 0x0420_C000 || word & 0xFFFF_F800 == 0x04BF_5000;
    match word & 0xFFA0_F000 {
        0x0420_5000 => Instruction::forget(Register::at(word, 0, 5).bit()),
        _ => Instruction::forget(if counts { general(word, 0) } else { 0 }),
    }
}

fn add_or_subtract(word: u32) -> Operation {
    if flag(word, 30) { Operation::Subtract } else { Operation::Add }
}

fn with_constant(word: u32) -> Instruction {
    let [rd, rn] = [0, 5].map(|low| Register::at(word, low, 5));
    let (is_wide, variant) = (flag(word, 31), field(word, 29, 2));
    let (half, shift) = (unsigned(word, &[(5, 16)]), 16 * field(word, 21, 2));
    let sized = |number: i64| if is_wide { number } else { number & 0xFFFF_FFFF };
    match (field(word, 23, 3), variant) {
        (2, 0 | 2) if is_wide => {
            let constant = unsigned(word, &[(10, 12)]) << (12 * field(word, 22, 1));
            Instruction::compute(rd, rn, add_or_subtract(word), constant)
        }
        (4, 0) if is_wide && rn != SP => Instruction::compute(rd, rn, Operation::And, bit_pattern(word)),
        (4, 1) if rn == SP => Instruction::copy(rd, sized(bit_pattern(word))),
        (2 | 3, 0 | 2) | (4, 0..=2) => Instruction::forget(rd.bit()),
        (5, 0) if rd != SP => Instruction::copy(rd, sized(!(half << shift))),
        (5, 2) if rd != SP => Instruction::copy(rd, half << shift),
        (5, 3) if rd != SP && is_wide => Instruction::compute(rd, rd, Operation::Insert(shift), half),
        _ => Instruction::forget(general(word, 0)),
    }
}

/// The constant of a logical instruction: a run of ones, rotated within an element that repeats.
fn bit_pattern(word: u32) -> i64 {
    let (ones, rotation) = (field(word, 10, 6), field(word, 16, 6));
    let size = 1 << (field(word, 22, 1) << 6 | !ones & 0x3F).max(1).ilog2();
    let run = u64::MAX >> (63 - ones % size);
    (0..64).step_by(size as usize).fold(0, |bits, low| bits | run << low).rotate_right(rotation) as i64
}

fn with_registers(word: u32) -> Instruction {
    let [rd, rn, rm] = [0, 5, 16].map(|low| Register::at(word, low, 5));
    let or_zero = |register| if register == SP { Operand::Number(0) } else { Operand::Register(register) };
    match word {
        // The extending form of `add` and `sub` is the one that may name the stack pointer.
        _ if word & 0xBFE0_7C00 == 0x8B20_6000 => Instruction::compute(rd, rn, add_or_subtract(word), or_zero(rm)),
        _ if word & 0x3FE0_0000 == 0x0B20_0000 => Instruction::forget(rd.bit()),
        _ if rd == SP || word & 0x1FE0_0000 == 0x1A40_0000 => Instruction::nothing(),
        _ if word & 0xBFE0_FC00 == 0x8B00_0000 => {
            Instruction::compute(rd, or_zero(rn), add_or_subtract(word), or_zero(rm))
        }
        _ if word & 0xFFE0_FFE0 == 0xAA00_03E0 => Instruction::copy(rd, or_zero(rm)),
        _ => Instruction::forget(rd.bit()),
    }
}

fn floating_point(word: u32) -> Instruction {
    let is_scalar = word & 0x5F00_0000 == 0x1E00_0000;
    let converts = is_scalar && (!flag(word, 21) || field(word, 10, 6) == 0);
    let to_integer = converts && !matches!(field(word, 16, 3), 2 | 3 | 7);
    let takes_lane = word & 0xBFE0_EC00 == 0x0E00_2C00;
    Instruction::forget(if to_integer || takes_lane { general(word, 0) } else { 0 })
}

fn control(word: u32, address: u64) -> Instruction {
    match word >> 24 {
        0x14..=0x17 => Instruction::jump(address, signed(word, &[(0, 26)]) * 4),
        0x94..=0x97 => Instruction::call(address, signed(word, &[(0, 26)]) * 4),
        0x34 | 0x35 | 0xB4 | 0xB5 | 0x54 => Instruction::branch(address, signed(word, &[(5, 19)]) * 4),
        0x36 | 0x37 | 0xB6 | 0xB7 => Instruction::branch(address, signed(word, &[(5, 14)]) * 4),
        0xD4 if field(word, 21, 3) == 1 => Instruction::go(Flow::Trap),
        0xD4 => Instruction::forget(Register(0).bit()),
        0xD5 if word == 0xD503_201F => Instruction::go(Flow::Padding),
        0xD5 if flag(word, 21) => Instruction::forget(general(word, 0)),
        0xD6 | 0xD7 => Instruction::go(match field(word, 21, 3) {
            0 => Flow::JumpThrough(Some(Register::at(word, 5, 5))),
            1 => Flow::CallThrough,
            _ => Flow::Return,
        }),
        _ => Instruction::nothing(),
    }
}

fn transfer(word: u32) -> Instruction {
    let (base, is_vector) = (Register::at(word, 5, 5), flag(word, 26));
    let loaded = |registers| if is_vector { 0 } else { registers };
    // In both forms that have it, an odd mode writes the address back.
    let indexed = |mode: u32, offset: i64, loads: Option<Registers>| {
        let moved = if mode % 2 == 1 { Instruction::advance(base, offset) } else { Instruction::nothing() };
        let stores_at = (loads.is_none() && mode != 1).then_some((base, offset));
        Instruction { stores_at, ..moved.and_forget(loaded(loads.unwrap_or(0))) }
    };
    let is_load = if is_vector { flag(word, 22) } else { field(word, 22, 2) != 0 };
    match field(word, 28, 2) {
        0 if is_vector => Instruction::forget(if flag(word, 23) { base.bit() } else { 0 }),
        0 => Instruction::forget(general(word, 0) | general(word, 10) | general(word, 16)),
        1 => Instruction::forget(loaded(general(word, 0))),
        2 => {
            let size = match (is_vector, field(word, 30, 2)) {
                (true, size) => 4 << size,
                (false, 1) if !flag(word, 22) => 16,
                (false, size) => 4 << (size / 2),
            };
            let loads = flag(word, 22).then(|| general(word, 0) | general(word, 10));
            indexed(field(word, 23, 2), signed(word, &[(15, 7)]) * size, loads)
        }
        _ if !flag(word, 24) && !flag(word, 21) => {
            indexed(field(word, 10, 2), signed(word, &[(12, 9)]), is_load.then(|| general(word, 0)))
        }
        _ => {
            let is_atomic = !flag(word, 24) && field(word, 10, 2) != 2;
            Instruction::forget(if is_load || is_atomic { loaded(general(word, 0)) } else { 0 })
        }
    }
}
