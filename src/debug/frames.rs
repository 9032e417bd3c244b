//! Looking at the frames of a suspended run.

use keelback_bytecode::{Function, Listing, Local, Proven, RegSet, known_before};
use keelback_interp::objects::function::Function as Closure;
use keelback_interp::unit::UnitId;
use keelback_interp::{Kind, Value as Raw, Vm as Runtime};

use crate::convert::Read;
use crate::{Error, IntoValue, Ref, Suspension, Vm};

/// A call in progress.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StackFrame {
    /// The file's name, or the module's in a stripped program.
    pub file: String,
    /// The function's qualified name.
    pub function: String,
    /// The names of its parameters; none in a stripped program.
    pub parameters: Vec<String>,
    /// The instruction that is in progress, or about to run.
    pub pc: u32,
    /// That instruction as text, for people to read.
    pub instruction: String,
    /// None in a stripped program.
    pub line: Option<u32>,
}

/// The depths of the program's frames, outermost first.
pub(super) fn program_depths(runtime: &Runtime) -> impl Iterator<Item = usize> + '_ {
    let frames = runtime.stack.frames().iter().enumerate();
    frames.filter(|(_, frame)| frame.code.is_some_and(|code| code.unit == UnitId::Program)).map(|(depth, _)| depth)
}

pub(super) struct Located {
    pub function: Function<'static>,
    pc: u32,
    /// Where its registers are on the stack.
    base: usize,
    /// The instruction at `pc` has begun.
    is_busy: bool,
}

struct Variable {
    name: String,
    local: Local,
    /// What is in its place: its cell, if it has one.
    held: Raw,
    value: Option<Raw>,
}

impl Located {
    /// The registers that have the type `proven` here, or without one, are written. The others hold what some earlier
    /// call left.
    fn known(&self, runtime: &Runtime, proven: Option<Proven>) -> RegSet {
        let (function, mut scratch) = (&self.function, vec![0; self.function.scratch_words()]);
        let known = known_before(runtime.image(UnitId::Program), function, proven, self.pc, &mut scratch);
        let window = function.instr(self.pc).filter(|_| self.is_busy).and_then(|instr| instr.effects().destroys_from);
        known.unwrap_or_default().and(RegSet::below(window.map_or(usize::MAX, usize::from)))
    }

    /// The type that instructions of static type mode may take a register to have.
    fn proven_type(&self, runtime: &Runtime, register: u8) -> Option<Proven> {
        let mut types = [Proven::Int, Proven::Float].into_iter().filter(|_| self.function.is_typed());
        types.find(|&proven| self.known(runtime, Some(proven)).contains(register.into()))
    }

    fn registers(&self, runtime: &Runtime) -> Vec<Option<Raw>> {
        let (written, values) = (self.known(runtime, None), runtime.stack.values());
        let value = |register| values.get(self.base + register).copied().filter(|_| written.contains(register));
        (0..self.function.registers.into())
            .map(|register| value(register).filter(|&value| runtime.heap.is_live(value)))
            .collect()
    }

    /// Each variable that has a place at this point.
    fn variables(&self, runtime: &Runtime) -> Vec<Variable> {
        let (mut registers, image) = (self.registers(runtime), runtime.image(UnitId::Program));
        let callee = runtime.heap.get::<Closure>(runtime.stack.values()[self.base - 1]);
        registers.extend(callee.into_iter().flat_map(|callee| callee.captures()).map(|&value| Some(value)));
        let variable = |local: Local| {
            let held = (*registers.get(usize::from(local.register))?)?;
            let contents = runtime.as_triple(held, Kind::Cell).filter(|_| local.in_cell);
            let value = Some(contents.map_or(held, |[contents, ..]| contents)).filter(|&value| is_object(value));
            Some(Variable { name: image.string(local.name)?.to_owned(), local, held, value })
        };
        self.function.variables().filter_map(variable).collect()
    }

    pub fn locals(&self, runtime: &Runtime) -> Vec<(String, Raw)> {
        self.variables(runtime).into_iter().filter_map(|variable| Some((variable.name, variable.value?))).collect()
    }
}

fn is_object(value: Raw) -> bool {
    value.kind() != Kind::Marker
}

impl Vm {
    fn locate_depth(&self, depth: usize) -> Option<Located> {
        let stack = &self.runtime.stack;
        let frame = stack.frames().get(depth)?;
        let function = self.runtime.function(frame.code?)?;
        let is_busy = depth < stack.depth() || matches!(self.run.suspension, Some(Suspension::HostAwait(_)));
        let in_progress = || function.instrs().map(|(pc, _)| pc).take_while(|&pc| pc < frame.pc()).last();
        Some(Located {
            function,
            pc: if is_busy { in_progress()? } else { frame.pc() },
            base: stack.base_of(frame),
            is_busy,
        })
    }

    pub(super) fn locate(&self, frame: usize) -> Result<Located, Error> {
        let located = program_depths(&self.runtime).nth(frame).and_then(|depth| self.locate_depth(depth));
        located.ok_or_else(|| Error::usage(&format!("there is no frame {frame}")))
    }

    /// The calls of a suspended run, outermost first, without the library's. The other ways to look at a frame take
    /// its position here.
    pub fn frames(&self) -> Vec<StackFrame> {
        let image = *self.runtime.image(UnitId::Program);
        let describe = |depth| {
            let Located { function, pc, .. } = self.locate_depth(depth)?;
            let module = image.module(function.module)?;
            let file = if module.file.is_empty() { image.string_bytes(module.name)? } else { module.file };
            let name = |string| image.string(string).map(str::to_owned);
            let is_parameter = |local: &Local| usize::from(local.register) < function.parameter_registers();
            Some(StackFrame {
                file: String::from_utf8_lossy(file).into_owned(),
                function: name(function.name)?,
                parameters: function.locals().filter(is_parameter).filter_map(|local| name(local.name)).collect(),
                pc,
                instruction: Listing { image: &image, function: &function, pc, instr: function.instr(pc)? }.to_string(),
                line: function.line_at(pc),
            })
        };
        program_depths(&self.runtime).filter_map(describe).collect()
    }

    /// The text of the file that a frame's function is from, unless the program is stripped.
    pub fn source(&self, frame: usize) -> Option<&str> {
        let module = self.loaded.0.image().module(self.locate(frame).ok()?.function.module)?;
        std::str::from_utf8(module.source).ok().filter(|source| !source.is_empty())
    }

    /// A frame's variables that have a value, parameters first. [`Vm::read`] converts one.
    pub fn locals(&mut self, frame: usize) -> Result<Vec<(String, Ref)>, Error> {
        let locals = self.locate(frame)?.locals(&self.runtime);
        self.convert(|context| locals.into_iter().map(|(name, value)| Ok((name, Ref::read(value, context)?))).collect())
    }

    /// A frame's registers. One that holds no value of the script's at this point is None.
    pub fn registers(&mut self, frame: usize) -> Result<Vec<Option<Ref>>, Error> {
        let registers = self.locate(frame)?.registers(&self.runtime);
        let objects = registers.into_iter().map(|value| value.filter(|&value| is_object(value)));
        self.convert(|context| objects.map(|value| value.map(|value| Ref::read(value, context)).transpose()).collect())
    }

    /// Changes one of a frame's variables. A closure that captured one which the script never rebinds has a copy of its
    /// own, and that can't be changed. In static type mode, an int or a float must stay one.
    pub fn set_local(&mut self, frame: usize, name: &str, value: impl IntoValue) -> Result<(), Error> {
        let located = self.locate(frame)?;
        let variable = located.variables(&self.runtime).into_iter().find(|variable| variable.name == name);
        let Variable { local, held, .. } =
            variable.ok_or_else(|| Error::usage(&format!("the frame has no variable '{name}' yet")))?;
        let in_cell = local.in_cell && held.is_handle_of(Kind::Cell);
        if !in_cell && local.register >= located.function.registers {
            return Err(Error::usage(&format!("'{name}' is a copy of an outer variable, and can't be changed")));
        }
        let proven = located.proven_type(&self.runtime, local.register);
        self.convert(|context| {
            let (value, runtime) = (value.make(context)?, &mut *context.runtime);
            let value = match (proven, value.as_small()) {
                (Some(Proven::Float), Some(int)) => Raw::float(int as f64),
                (Some(Proven::Float), None) if !value.is_float() => return Err(runtime.wrong_type("float", value)),
                (Some(Proven::Int), None) => return Err(runtime.wrong_type("an int of at most 48 bits", value)),
                _ => value,
            };
            match runtime.cell_mut(held).filter(|_| in_cell) {
                Some(contents) => *contents = value,
                None => runtime.stack.values_mut()[located.base + usize::from(local.register)] = value,
            }
            Ok(())
        })
    }
}
