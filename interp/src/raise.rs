//! Making and raising exceptions.

use crate::error::Part;
use crate::feature::is_dynamic;
use crate::library::ClassId;
use crate::{Fault, Res, Scratch, Stop, Value, Vm, sym, ty};

impl Vm {
    /// Raises `class` with a message in which each `{}` stands for the next of `parts`.
    #[cold]
    #[inline(never)]
    pub fn raise_message(&mut self, class: ClassId, template: &str, parts: &[Part<'_>]) -> Stop {
        match self.message(template, parts) {
            Ok(message) => self.raise_with(class, &[message]),
            Err(stop) => stop,
        }
    }

    pub fn message(&mut self, template: &str, parts: &[Part<'_>]) -> Res<Value> {
        let mut text = Scratch::new(self);
        let (mut rest, mut parts) = (template.as_bytes(), parts.iter());
        while let Some(hole) = rest.windows(2).position(|pair| pair == b"{}") {
            let Some(&part) = parts.next() else { break };
            text.extend(self, &rest[..hole])?;
            self.write_part(&mut text, part)?;
            rest = &rest[hole + 2..];
        }
        text.extend(self, rest)?;
        // SAFETY: the parts are strs, and the template was cut only at ASCII.
        self.new_str(unsafe { crate::checked::assume_utf8(&text) })
    }

    pub fn write_part(&mut self, out: &mut Scratch<u8>, part: Part<'_>) -> Res<()> {
        let text = match part {
            Part::Text(text) => return out.push_str(self, text),
            Part::Int(number) => return out.push_int(self, number.into()),
            Part::Name(name) => self.symbol_text(name),
            // Whatever the complaint was about, this is the real trouble.
            Part::Str(Value::STALE) | Part::TypeOf(Value::STALE) | Part::Class(Value::STALE) if is_dynamic() => {
                return Err(self.stale());
            }
            Part::Str(value) => self.as_text(self.plain(value)).unwrap_or_default(),
            Part::TypeOf(value) => self.class_name(self.class_of(value)),
            Part::Class(class) => self.class_name(class),
        };
        out.push_str(self, &text)
    }

    /// Raises `class(*args)`. The arguments must be rooted.
    #[cold]
    pub fn raise_with(&mut self, class: ClassId, args: &[Value]) -> Stop {
        match self.new_tuple(args).and_then(|args| self.new_exception(Value::class(class), args)) {
            Ok(exception) => self.raise(exception),
            Err(stop) => stop,
        }
    }

    /// An exception as `BaseException.__new__` makes it.
    pub fn new_exception(&mut self, class: Value, args: Value) -> Res<Value> {
        if let Some(shape) = self.known_exception_shape(class).filter(|_| !cfg!(in_place)) {
            return self.new_instance_with(shape, &[args, Value::NONE]);
        }
        let exception = self.new_instance(class)?;
        self.set_field(exception, sym::ARGS, args)?;
        self.set_field(exception, sym::__TRACE__, Value::NONE)?;
        Ok(exception)
    }

    /// The shape that [`Vm::new_exception`] gives, once the class has had such an instance.
    pub fn known_exception_shape(&self, class: Value) -> Option<u32> {
        [sym::ARGS, sym::__TRACE__]
            .into_iter()
            .try_fold(self.known_root_shape(class)?, |shape, name| self.first_child_named(shape, name))
    }

    /// Raises an exception object, noting the one that was being handled as its context.
    #[cold]
    pub fn raise(&mut self, exception: Value) -> Stop {
        self.begin_unwinding(exception, false);
        self.note_context(exception).err().unwrap_or(Stop::Raised)
    }

    #[inline(always)]
    pub(crate) fn note_context(&mut self, exception: Value) -> Res<()> {
        let context = self.roots.handling;
        // Only dynamic code can read the context.
        if is_dynamic() && !context.is_none() && context != exception {
            self.set_context(exception, context)
        } else {
            Ok(())
        }
    }

    fn set_context(&mut self, exception: Value, context: Value) -> Res<()> {
        // Cut the chain where it would become a cycle. A script can close one itself, hence the bound.
        const MAX_CHAIN: usize = 100;
        const FREE_LINKS: usize = 8;
        let (mut link, mut walked) = (context, 0);
        while walked < MAX_CHAIN {
            walked += 1;
            match self.field(link, sym::__CONTEXT__) {
                Some(next) if next == exception => self.set_field(link, sym::__CONTEXT__, Value::NONE)?,
                Some(next) => link = next,
                None => break,
            }
        }
        if walked > FREE_LINKS {
            self.charge_without_trap(2 * walked);
        }
        self.set_field(exception, sym::__CONTEXT__, context)
    }

    /// Raises the MemoryError that was made ahead of time.
    #[cold]
    pub fn out_of_memory(&mut self) -> Stop {
        if self.roots.memory_error.is_none() {
            return self.fatal(Fault::Memory);
        }
        self.put_field(self.roots.memory_error, sym::__TRACE__, Value::NONE);
        self.roots.traced = Value::NONE;
        self.begin_unwinding(self.roots.memory_error, false);
        Stop::Raised
    }

    #[cold]
    pub fn fatal(&mut self, fault: Fault) -> Stop {
        self.fault = Some(fault);
        Stop::Fatal
    }

    /// The error for using [`Value::STALE`].
    #[cold]
    #[inline(never)]
    pub fn stale(&mut self) -> Stop {
        if !is_dynamic() {
            return self.left_out();
        }
        fail!(self, REFERENCE_ERROR, "stale reference: the object was dropped when the heap was reset")
    }

    /// For an operation that would otherwise take [`Value::STALE`] for an ordinary object.
    #[inline]
    pub fn refuse_stale(&mut self, value: Value) -> Res<()> {
        if is_dynamic() && value == Value::STALE { Err(self.stale()) } else { Ok(()) }
    }

    /// The error for an object that is not what the engine's own code expects: a stale handle, or a register
    /// that a hand-made image filled with something else.
    #[cold]
    #[inline(never)]
    pub fn misuse(&mut self) -> Stop {
        fail!(self, SYSTEM_ERROR, "stale or mistyped reference")
    }

    /// `TypeError: must be <what>, not <type>`
    #[cold]
    #[inline(never)]
    pub fn wrong_type(&mut self, what: &str, value: Value) -> Stop {
        if !self.heap.is_live(value) {
            return self.stale();
        }
        fail!(self, TYPE_ERROR, "must be {}, not {}", what, Part::TypeOf(value))
    }

    pub fn is_exception(&self, value: Value) -> bool {
        self.is_instance(value, ty::BASE_EXCEPTION)
    }

    /// Ends the pending exception if it is of this class, and says whether it was.
    pub fn catch(&mut self, class: ClassId) -> bool {
        let caught = self.is_instance(self.roots.pending, class);
        if caught {
            self.roots.pending = Value::NONE;
        }
        caught
    }
}
