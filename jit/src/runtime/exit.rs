//! Rebuilds the interpreter's state at an exit.

use keelback_interp::code::CodeRef;
use keelback_interp::dispatch::Ip;
use keelback_interp::exec::stack::{BELOW, Frame};
use keelback_interp::{Fault, Res, Stop, Value, Vm};

use crate::engine::Engine;
use crate::ir::{ExitId, Reason, Repr};
use crate::passes::{Recipe, Source};

impl Engine {
    /// Gives the value of the unit's first frame if the interpreter finishes it for a native caller.
    ///
    /// # Safety
    /// As for [`glue::exit`](super::glue::exit).
    pub(super) unsafe fn exit(&self, vm: &mut Vm, unit: u32, exit: ExitId, base: usize, depth: usize) -> Value {
        let unit = self.unit(unit);
        let details = unit.exits[exit.0 as usize];
        let recipe = &unit.recipes[&details.snapshot];
        vm.meter.fuel -= details.owed as isize;
        let restored = vm.without_limits(|vm| self.restore_values(vm, recipe, base));

        let (innermost, current) = (depth + recipe.frames.len() - 1, vm.stack.depth());
        let written = usize::from(details.reason == Reason::Unwinding { own_frame_written: true });
        for (depth, state) in (depth..).zip(&recipe.frames[..recipe.frames.len() - written]) {
            // SAFETY: the builder took the code and pc from a function of this VM that has been entered, and the
            // unit's entry made sure of room for all its frames.
            unsafe {
                let code = CodeRef::from_address(state.code);
                let ip = code.start().map_or(Ip::NOWHERE, |start| start.offset(state.pc as isize));
                let registers = vm.stack.pointer(base + state.base as usize);
                vm.stack.write_frame(depth, Frame { code: Some(code), ip, registers, then: state.then });
            }
        }
        let is_unwinding = matches!(details.reason, Reason::Unwinding { .. });
        // SAFETY: every record up to either depth is written now, or will be by the callers' exits.
        unsafe { vm.stack.set_frame(if is_unwinding { current } else { innermost }, None) };

        let mut failed_guess = details.reason.is_failed_guess();
        let outcome = match details.reason {
            _ if restored.is_err() => Err(vm.fatal(Fault::Memory)),
            Reason::Unwinding { .. } => self.outcome.replace(Ok(())),
            Reason::Declined => {
                vm.stack.reach = 0;
                vm.settle(Ok(Value::NOT_IMPLEMENTED), vm.stack.frame().then)
            }
            Reason::Stopped { code, first } => {
                let stop = self.outcome.replace(Ok(())).err().unwrap_or(Stop::Fallback);
                failed_guess = !matches!(stop, Stop::Raised | Stop::Fatal);
                // SAFETY: as above.
                vm.native_stopped(
                    stop,
                    unsafe { CodeRef::from_address(code) },
                    base + first as usize,
                    vm.stack.frame().then,
                )
            }
            reason => {
                failed_guess |= reason == Reason::Helper && std::mem::take(&mut vm.attempt_fell_back);
                vm.stack.entering = reason == Reason::Entry;
                vm.stack.reach = 0;
                vm.heap.forget_fresh();
                let collects = matches!(reason, Reason::Allocation | Reason::Helper) && vm.heap.wants_collection();
                if collects { vm.collect().map(drop) } else { Ok(()) }
            }
        };
        if failed_guess {
            self.note_failed_guess(vm, &unit, exit);
        }
        if depth == self.entry_depth.get() {
            self.outcome.set(outcome);
            return Value::EXITED;
        }
        self.finish_frame(vm, depth, base, outcome)
    }

    fn restore_values(&self, vm: &mut Vm, recipe: &Recipe, base: usize) -> Res<()> {
        let stored = |position: u32| self.running_workshop().exit_values[position as usize].get();
        let mut values = self.restored.take();
        values.clear();
        for source in &recipe.sources {
            let value = match *source {
                Source::Stored(position, Repr::Wide) => {
                    vm.new_wide(i128::from(stored(position + 1) as i64) << 64 | i128::from(stored(position)))?
                }
                Source::WideConstant(number) => vm.new_wide(number)?,
                Source::Stored(position, repr) => from_bits(vm, stored(position), repr)?,
                Source::Constant(bits, repr) => from_bits(vm, bits, repr)?,
                Source::Object { kind, aux, ref parts } => {
                    let parts: Vec<_> = parts.iter().map(|&part| values[part as usize]).collect();
                    crate::layout::make(vm, kind, aux, &parts)?
                }
            };
            values.push(value);
        }
        for &(place, source) in &recipe.places {
            vm.stack.values_mut()[base + place as usize - BELOW] = values[source as usize];
        }
        self.restored.set(values);
        Ok(())
    }
}

fn from_bits(vm: &mut Vm, bits: u64, repr: Repr) -> Res<Value> {
    match repr {
        Repr::Float => Ok(Value::float(f64::from_bits(bits))),
        Repr::Bool => Ok(Value::bool(bits as u8 != 0)),
        // SAFETY: a boxed node holds a value.
        Repr::Boxed => Ok(unsafe { Value::from_bits(bits) }),
        _ => vm.new_int(bits as i64),
    }
}
