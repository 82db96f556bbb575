//! What is known of the registers at one instruction, on every way that leads there.

use super::instruction::{Assignment, Convention, Instruction, Operand, Operation, Register, Registers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Unknown,
    Number(i32),
    /// An address no lower than this, counted from the stack pointer at the function's start.
    Stack(i32),
    /// It came in the link register or from the stack, so it is taken for the caller's: a jump to it is a return.
    Saved,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Values {
    registers: [Value; 32],
    stack_pointer: Register,
}

impl Values {
    pub fn at_entry(convention: Convention) -> Self {
        let mut values = Self { registers: [Value::Unknown; 32], stack_pointer: convention.stack_pointer };
        values.set(convention.stack_pointer, Value::Stack(0));
        values.set(convention.return_address, Value::Saved);
        values
    }

    pub fn get(&self, register: Register) -> Value {
        self.registers[usize::from(register.0)]
    }

    fn set(&mut self, register: Register, value: Value) {
        self.registers[usize::from(register.0)] = value;
    }

    /// The bytes of stack that are in use.
    pub fn depth(&self) -> Option<i64> {
        self.depth_at(self.stack_pointer, 0)
    }

    pub fn depth_at(&self, base: Register, offset: i64) -> Option<i64> {
        if let Value::Stack(at) = self.get(base) { Some(-(i64::from(at) + offset)) } else { None }
    }

    pub fn forget(&mut self, mut registers: Registers) {
        while registers != 0 {
            self.registers[registers.trailing_zeros() as usize] = Value::Unknown;
            registers &= registers - 1;
        }
    }

    pub fn execute(&mut self, instruction: &Instruction, convention: Convention) {
        if let Some(assignment) = instruction.assignment {
            self.set(assignment.to, self.result(assignment, convention.has_64_bits).unwrap_or(Value::Unknown));
        }
        self.forget(instruction.forgets);
        let popped = (0..32).map(Register).filter(|register| instruction.pops & register.bit() != 0);
        popped.for_each(|register| self.set(register, Value::Saved));
    }

    fn result(&self, Assignment { left, operation, right, .. }: Assignment, has_64_bits: bool) -> Option<Value> {
        use Value::{Number, Stack};
        let narrow = |number: i64| if has_64_bits { i32::try_from(number).ok() } else { Some(number as i32) };
        let value = |operand| match operand {
            Operand::Register(register) => Some(self.get(register)),
            Operand::Number(number) => narrow(number).map(Number),
            Operand::Literal(_) => None,
        };
        match (value(left)?, operation, value(right)?) {
            (value, Operation::Add | Operation::ShiftLeft, Number(0)) => Some(value),
            (Stack(at), Operation::Add, Number(bytes)) | (Number(bytes), Operation::Add, Stack(at)) => {
                at.checked_add(bytes).map(Stack)
            }
            (Stack(at), Operation::Subtract, Number(bytes)) => at.checked_sub(bytes).map(Stack),
            // To align an address lowers it the most where the stack was only aligned to a word.
            (Stack(at), Operation::And, Number(mask)) if mask < 0 => {
                (at & !3).checked_add(mask | 3)?.checked_add(1).map(Stack)
            }
            (Number(left), operation, Number(right)) => {
                let (left, right) = (i64::from(left), i64::from(right));
                let number = match operation {
                    Operation::Add => left + right,
                    Operation::Subtract => left - right,
                    Operation::And => left & right,
                    Operation::ShiftLeft => left << u32::try_from(right).ok().filter(|&bits| bits < 32)?,
                    Operation::Insert(low) => left & !(0xFFFF << low) | right << low,
                };
                narrow(number).map(Number)
            }
            _ => None,
        }
    }

    /// Keeps what holds on both ways, and the deeper stack. Gives whether anything changed.
    pub fn join(&mut self, other: &Self) -> bool {
        let mut has_changed = false;
        for (index, (own, &other)) in self.registers.iter_mut().zip(&other.registers).enumerate() {
            let joined = match (*own, other) {
                (own, other) if own == other => continue,
                (Value::Stack(own), Value::Stack(other)) if index == usize::from(self.stack_pointer.0) => {
                    Value::Stack(own.min(other))
                }
                _ => Value::Unknown,
            };
            has_changed |= std::mem::replace(own, joined) != joined;
        }
        has_changed
    }
}
