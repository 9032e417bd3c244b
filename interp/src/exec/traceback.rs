//! Where an exception has been.
//!
//! The exception in flight gathers its sites in the VM, in room that was reserved ahead of time, so that a
//! MemoryError has a traceback too. When it is caught, they are copied to its `__trace__` field if memory allows.

use super::stack::Frame;
use crate::unit::UnitId;
use crate::{Res, Value, Vm, sym};

/// A place in the program. The prelude's frames are left out, as CPython leaves out those of C functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub function: u32,
    pub pc: u16,
    /// How many more frames in a row were at this same place.
    pub repeats: u16,
}

const RESERVED_SITES: usize = if cfg!(target_os = "none") { 4 } else { 16 };
/// Past this many, the innermost are kept, and the outermost one.
const MAX_SITES: usize = 2048;

impl Site {
    /// As two ints.
    fn pack(self) -> [Value; 2] {
        [Value::small(self.function.into()), Value::small(i64::from(self.pc) << 16 | i64::from(self.repeats))]
    }

    fn unpack([function, rest]: [Value; 2]) -> Option<Site> {
        let rest = rest.as_small()?;
        Some(Site { function: function.as_small()? as u32, pc: (rest >> 16) as u16, repeats: rest as u16 })
    }
}

impl Vm {
    pub(crate) fn reserve_trace(&mut self) -> Res<()> {
        self.reserve(RESERVED_SITES, |vm| &mut vm.trace)
    }

    /// The sites of an exception, innermost first. With None, those of the last fault.
    pub fn sites(&self, exception: Value) -> impl Iterator<Item = Site> + '_ {
        let in_flight = exception == self.roots.traced;
        let stored = self.field(exception, sym::__TRACE__).filter(|_| !in_flight).and_then(|trace| self.items(trace));
        let stored = stored.unwrap_or_default().as_chunks().0.iter().filter_map(|&pair| Site::unpack(pair));
        stored.chain(self.trace.iter().copied().filter(move |_| in_flight))
    }

    /// What a group holds, or None for any other exception.
    pub fn group_members(&self, exception: Value) -> Option<&[Value]> {
        let members = self.field(exception, sym::EXCEPTIONS).and_then(|members| self.items(members));
        members.filter(|_| self.is_instance(exception, crate::ty::BASE_EXCEPTION_GROUP))
    }

    /// What `add_note` has added.
    pub fn notes(&self, exception: Value) -> &[Value] {
        let in_dict = || {
            let table = self.as_table(self.attribute_dict(exception)?)?;
            let mut entries = core::iter::successors(table.entry_from(0), |&(place, ..)| table.entry_from(place + 1));
            entries.find(|&(_, key, _)| self.as_text(key).as_deref() == Some("__notes__")).map(|(.., notes)| notes)
        };
        self.field(exception, sym::__NOTES__).or_else(in_dict).and_then(|notes| self.items(notes)).unwrap_or_default()
    }

    /// The module and the qualified name of a class that is not built in.
    pub fn class_path(&self, class: Value) -> Option<[crate::objects::string::Text; 2]> {
        let own = |name| self.as_text(self.get_name(self.class_data(class)?.attributes, name)?);
        Some([own(sym::__MODULE__)?, own(sym::__QUALIFIED__)?])
    }

    /// `str(exception)`, if that takes no work: it has one argument, a str, and no `__str__` of its own.
    pub fn simple_message(&mut self, exception: Value) -> Option<crate::objects::string::Text> {
        let &[message] = self.items(self.field(exception, sym::ARGS)?)? else { return None };
        let is_special = self.overrides(self.class_of(exception), crate::ty::BASE_EXCEPTION, sym::__STR__);
        self.as_text(message).filter(|_| !is_special)
    }

    /// Makes `exception` the pending one. It keeps the sites that it has.
    pub(crate) fn begin_unwinding(&mut self, exception: Value, reraised: bool) {
        if exception != self.roots.traced {
            let mut trace = core::mem::take(&mut self.trace);
            trace.truncate(0);
            for site in self.sites(exception).take(MAX_SITES) {
                trace.try_reserve(1, self.memory);
                trace.push(site);
            }
            self.trace = trace;
        }
        (self.roots.pending, self.roots.traced, self.reraised) = (exception, exception, reraised);
    }

    pub(super) fn note_site(&mut self, frame: &Frame) {
        let reraised = core::mem::take(&mut self.reraised);
        let Some(code) = frame.code.filter(|code| code.unit == UnitId::Program && !reraised) else { return };
        let site = Site { function: code.index, pc: frame.pc().saturating_sub(1) as u16, repeats: 0 };
        match self.trace.last_mut() {
            Some(last) if Site { repeats: 0, ..*last } == site && last.repeats < u16::MAX => last.repeats += 1,
            _ => {
                if self.trace.len() >= MAX_SITES || self.trace.try_reserve(1, self.memory).is_none() {
                    self.trace.pop();
                }
                self.trace.push(site);
            }
        }
    }

    /// Copies the sites to the exception, which must be the one in flight.
    pub(super) fn store_trace(&mut self, exception: Value) {
        if exception == self.roots.memory_error || self.keep(exception).is_err() {
            self.begin_unwinding(exception, false);
            return;
        }
        // Without the memory for them, the exception goes on without its sites.
        let Ok(stored) = self.new_blank_tuple(2 * self.trace.len()) else { return };
        for position in 0..2 * self.trace.len() {
            self.fill_tuple(stored, position, self.trace[position / 2].pack()[position % 2]);
        }
        if self.put_field(exception, sym::__TRACE__, stored) {
            self.roots.traced = Value::NONE;
        }
    }
}
