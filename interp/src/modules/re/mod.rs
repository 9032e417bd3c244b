//! The matcher behind `re`. The prelude compiles a pattern to a list of ints, which a backtracking machine runs.
//!
//! The machine borrows the program and the subject from the VM, so it works in spells: between two of them, its
//! steps are paid for and its stack grows.

mod characters;
mod machine;

use self::machine::{Machine, Pause, UNSET};
use crate::builtins::text::source::{Source, buffer};
use crate::ops::iterate::as_position;
use crate::{Kind, Res, Scratch, Value, Vm};

/// Bits of the `mode` argument. The prelude knows these numbers.
const ANCHORED: usize = 1;
const WHOLE: usize = 2;
const MUST_ADVANCE: usize = 4;

/// The first match between two positions, or None. A match is a tuple of each group's start and end, or -1, and
/// then the number of the group that closed last. A program starts with its numbers of groups and registers.
pub fn search(vm: &mut Vm, program: Value, subject: Value, start: Value, end: Value, mode: Value) -> Res<Value> {
    let subject = if vm.plain(subject).kind() == Kind::Str { subject } else { buffer(vm, subject)? };
    let source = Source::new(vm, subject)?;
    let (start, end) = (as_position(start).min(source.count()), as_position(end));
    let [groups, registers] = [0, 1].map(|position| vm.item(program, position).map_or(usize::MAX, as_position));
    if groups >= registers / 2 + registers % 2 || registers > usize::from(u16::MAX) || source.len >= UNSET as usize {
        return Err(vm.misuse());
    }
    if start > end {
        return Ok(Value::NONE);
    }
    let (first, last, mode) = (source.offset(vm, start)?, source.offset(vm, end)?, as_position(mode));
    vm.charge(4 + registers)?;
    let mut machine = Machine::new(Scratch::new(vm), Scratch::new(vm), first, 2 * groups, mode);
    machine.is_unicode = !source.is_flat();
    machine.registers.resize(vm, registers, UNSET)?;
    loop {
        let (pause, steps) = machine.run(vm.items(program).unwrap_or_default(), source.part(vm, 0..last));
        vm.charge(steps)?;
        match pause {
            Pause::Matched => break,
            Pause::Failed => return Ok(Value::NONE),
            Pause::Unpaid => {}
            Pause::StackFull => machine.stack.resize(vm, machine.stack.len() * 3 / 2 + 10, [0; 3])?,
        }
    }
    let found = vm.new_blank_tuple(2 * groups + 1)?;
    // Each offset becomes a position by counting from the one before.
    let (mut offset, mut position) = (first, start);
    for (index, &register) in machine.registers.iter().enumerate().take(2 * groups + 1) {
        let number = match register as usize {
            _ if register == UNSET => Value::small(-1),
            next if source.is_flat() || index == 2 * groups => Value::count(next),
            next => {
                vm.charge_bytes(next.abs_diff(offset))?;
                position += source.count_in(vm, offset..next)?;
                (offset, position) = (next, position.saturating_sub(source.count_in(vm, next..offset)?));
                Value::count(position)
            }
        };
        vm.fill_tuple(found, index, number);
    }
    Ok(found)
}
