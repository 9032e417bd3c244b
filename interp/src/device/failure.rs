//! How a run on a device went wrong. Describing it takes no memory and runs no script code.

use crate::objects::int::decimal;
use crate::unit::UnitId;
use crate::{Fault, Stop, Value, Vm, sym, ty};

/// An uncaught exception or a guard's fatal trap. The VM can run again once this is dropped.
pub struct Failure<'a> {
    vm: &'a Vm,
    /// None for a fault.
    exception: Value,
}

impl<'a> Failure<'a> {
    pub(super) fn new(vm: &'a mut Vm, stop: Stop) -> Failure<'a> {
        let pending = core::mem::replace(&mut vm.roots.pending, Value::NONE);
        Failure { vm, exception: if stop == Stop::Raised { pending } else { Value::NONE } }
    }

    /// The class, message and code of a fault.
    fn fault(&self) -> Option<(&'static str, &'static str, i32)> {
        self.exception.is_none().then_some(match self.vm.fault {
            Some(Fault::Budget) => ("BudgetError", "opcode budget exceeded", 10),
            Some(Fault::Memory) => ("MemoryError", "heap limit exceeded", 11),
            Some(Fault::EventStorm) => ("RuntimeError", "event storm detected", 12),
            Some(Fault::Watchdog) => ("TimeoutError", "watchdog expired", 13),
            _ => ("KeyboardInterrupt", "stopped by the host", 13),
        })
    }

    fn argument(&self) -> Option<Value> {
        self.vm.item(self.vm.field(self.exception, sym::ARGS)?, 0)
    }

    /// Whether the script asked to end, by raising SystemExit.
    pub fn is_exit(&self) -> bool {
        self.vm.is_instance(self.exception, ty::SYSTEM_EXIT)
    }

    /// The exit status that the `keelback` command would give.
    pub fn code(&self) -> i32 {
        match self.fault() {
            Some((.., code)) => code,
            None if self.vm.is_instance(self.exception, ty::BUDGET_ERROR) => 10,
            None if self.vm.is_instance(self.exception, ty::MEMORY_ERROR) => 11,
            None if !self.is_exit() => 1,
            None => match self.argument().filter(|code| !code.is_none()) {
                Some(code) => self.vm.as_int(code).map_or(1, |code| code as i32),
                None => 0,
            },
        }
    }

    /// The innermost line of the script that was running, unless it was stripped.
    pub fn line(&self) -> Option<u32> {
        let site = self.vm.sites(self.exception).next()?;
        self.vm.image(UnitId::Program).function(site.function)?.line_at(site.pc.into())
    }

    /// Writes `line 3: ValueError: message` in pieces. The message is the first argument, if that is a str.
    pub fn describe(&self, write: &mut dyn FnMut(&str)) {
        if let Some(line) = self.line() {
            write("line ");
            write(decimal(line.into(), &mut [0; 40]));
            write(": ");
        }
        let class = self.vm.class_name(self.vm.class_of(self.exception));
        let message = self.argument().and_then(|argument| self.vm.as_text(argument)).unwrap_or_default();
        let (class, message, _) = self.fault().unwrap_or((&class, &message, 0));
        write(class);
        if !message.is_empty() {
            write(": ");
            write(message);
        }
    }
}
