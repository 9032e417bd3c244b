//! Chooses the translation of each instruction, and has those for variables.

use keelback_bytecode::{Instr, Op as Opcode};
use keelback_interp::exec::then::Then;
use keelback_interp::objects::function::Function;
use keelback_interp::ops::Typed;
use keelback_interp::ops::arithmetic::Binary;
use keelback_interp::ops::compare::Comparison;
use keelback_interp::{Kind, Value, ty};

use super::state::Cell;
use super::values::{PAYLOAD, WORD};
use super::{Builder, Halt, Step};
use crate::ir::{Access, Alias, NodeId, Op, Reason, Repr};

impl Builder<'_> {
    pub(super) fn translate(&mut self, instr: Instr) -> Step {
        if let Some((op, in_place)) = Binary::of(instr.op) {
            return self.binary(instr, op, in_place);
        }
        if let Some(comparison) = Comparison::of(instr.op) {
            return self.comparison(instr, comparison);
        }
        if let Some(typed) = Typed::of(instr.op) {
            return self.typed(instr, typed);
        }
        if let Some(step) = self.with_own_hasher(instr) {
            return step;
        }
        let result = match instr.op {
            Opcode::Move => self.get(instr.b),
            Opcode::LoadInt => self.int((instr.bx() as i16).into()),
            Opcode::LoadConst | Opcode::LoadConstWide | Opcode::LoadHelper => {
                let constant = self.vm.loaded_constant(self.scope().code.unit, instr).ok_or(Halt::Unreached)?;
                self.value(constant)
            }
            Opcode::LoadNone => self.bits(Value::NONE),
            Opcode::LoadBool => self.bool(instr.b != 0),
            Opcode::LoadUnbound => self.bits(Value::UNBOUND),
            Opcode::CheckBound => return self.require_bound(instr.a).map(drop),
            Opcode::LoadGlobal => self.load_global(instr)?,
            Opcode::StoreGlobal => return self.store_global(instr),
            Opcode::LoadCapture => self.load_capture(instr),
            Opcode::NewCell => {
                let contents = self.get(instr.b);
                self.new_object(Kind::Cell, ty::CELL.0.into(), &[contents])
            }
            Opcode::LoadCell => self.load_cell(instr)?,
            Opcode::StoreCell => return self.store_cell(instr),

            Opcode::Neg | Opcode::Pos | Opcode::Invert => self.unary(instr)?,
            Opcode::Is | Opcode::IsNot => self.identity(instr),
            Opcode::In | Opcode::NotIn => return self.membership(instr),
            Opcode::Not | Opcode::JumpIfTrue | Opcode::JumpIfFalse => return self.test_truth(instr),
            Opcode::Jump => return self.jump(instr),
            Opcode::JumpIfNone | Opcode::JumpIfNotNone => {
                let value = self.get(instr.a);
                let is_none = self.is_value(value, Value::NONE);
                return self.jump_when(instr, is_none, instr.op == Opcode::JumpIfNone);
            }
            Opcode::Loop => return self.back_edge(instr),
            Opcode::ForPrep => return self.for_prep(instr),
            Opcode::ForNext => return self.for_next(instr),

            Opcode::GetItem => return self.get_item(instr),
            Opcode::SetItem => return self.set_item(instr),
            Opcode::GetSlice => self.get_slice(instr)?,
            Opcode::GetAttr | Opcode::LoadMethod => return self.load_attribute(instr),
            Opcode::LoadSuperMethod => return self.load_super_method(instr),
            Opcode::SetAttr => return self.set_attribute(instr),
            Opcode::BuildList | Opcode::BuildTuple | Opcode::BuildDict | Opcode::Concat => self.build(instr)?,
            Opcode::BuildSlice => {
                let bounds = [0, 1, 2].map(|offset| self.get(instr.b + offset));
                self.new_object(Kind::Slice, ty::SLICE.0.into(), &bounds)
            }
            Opcode::ListAppend => {
                self.feedback()?;
                let (list, item) = (self.get(instr.a), self.get(instr.b));
                return self.append(instr, list, item, None);
            }
            Opcode::NewSet => self.helper(crate::runtime::helpers::new_set, &[], crate::ir::Effect::None),
            Opcode::DeleteItem => return self.delete_item(instr),
            Opcode::SetAdd => return self.set_add(instr),
            Opcode::Unpack => return self.unpack(instr),
            Opcode::Format | Opcode::FormatSpec => return self.format(instr),

            Opcode::Call | Opcode::CallMethod | Opcode::CallKw | Opcode::CallMethodKw => return self.call(instr),
            Opcode::CallSpread => return self.call_spread(instr),
            Opcode::MakeFunction => return self.make_function(instr),
            Opcode::Return => return self.return_value(instr),
            Opcode::Yield => return self.yield_value(instr),
            Opcode::Relay | Opcode::Raise | Opcode::Reraise => return self.leave(Reason::Leave),
            _ => return Err(self.feedback().err().unwrap_or(Halt::General)),
        };
        self.set(instr.a, result);
        Ok(())
    }

    /// Runs the instruction's definition, with everything on the stack.
    pub(super) fn step(&mut self, instr: Instr) -> Step {
        let (pc, words) = (self.scope().pc, instr.op.words());
        let Some(ip) = self.slot().map(|slot| slot.ip().address()) else { return self.leave(Reason::Leave) };
        self.keep_only(self.scope().analysis.live_at(pc));
        self.flush(|_, _| true);
        // The definition counts the instruction itself.
        self.state.owed -= words as i32;
        self.spend_down_to(0);
        let (scope, depth) = (self.scope(), self.scopes.len() as u32 - 1);
        let op = Op::Step { code: scope.code.address(), ip, base: scope.base, depth };
        let jumped = self.call_out(op, &[], Repr::Bool, (pc + words, Then::HOST));
        instr
            .effects()
            .written()
            .for_each(|register| self.state.set_cell(self.place(register as u32), Cell::default()));
        if instr.target(pc).is_some() { self.jump_when(instr, jumped, true) } else { Ok(()) }
    }

    /// Emits a `Step` or `Call`, for which the stack is up to date. The frame is to go on as `resumes` says.
    pub(super) fn call_out(&mut self, op: Op, args: &[NodeId], repr: Repr, resumes: (u32, Then)) -> NodeId {
        let snapshot = self.snapshot_at(resumes.0, resumes.1);
        let exit = self.exit_to(snapshot, 0, Reason::Unwinding { own_frame_written: matches!(op, Op::Step { .. }) });
        let result = self.emit(op, args, repr);
        self.graph[result].exit = Some(exit);
        self.state.budget_assured = false;
        result
    }

    fn check_bound(&mut self, node: NodeId) -> Step<NodeId> {
        if self.failures(Reason::Operand) > 0 {
            return Err(Halt::General);
        }
        let unbound = self.is_value(node, Value::UNBOUND);
        let bound = self.not(unbound);
        self.guard(bound, Reason::Operand);
        Ok(node)
    }

    fn require_bound(&mut self, register: u8) -> Step<NodeId> {
        let node = self.get(register);
        self.check_bound(node)
    }

    fn load_global(&mut self, instr: Instr) -> Step<NodeId> {
        let (unit, module) = (self.scope().code.unit, self.scope().analysis.function.module);
        let settled = self.knowledge.is_likely_constant(self.vm, unit, module, instr.bx());
        self.load_variable(self.global_address(instr), settled)
    }

    /// A global or class variable. If it is `settled`, or a function or class, it is guessed to stay as it is.
    pub(super) fn load_variable(&mut self, address: usize, settled: bool) -> Step<NodeId> {
        let node = self.read_global(address);
        let is_load = matches!(self.graph[node].op, Op::Load(_));
        let Some(value) = self.sample(node).filter(|_| is_load) else { return self.check_bound(node) };
        if value == Value::UNBOUND {
            return Err(self.feedback().err().unwrap_or(Halt::General));
        }
        let is_definition =
            matches!(value.kind(), Kind::Function | Kind::Builtin | Kind::Class | Kind::Type | Kind::Module);
        if !(settled || is_definition) || self.failures(Reason::Constant) > 0 {
            return self.check_bound(node);
        }
        let constant = self.guess_constant(node, value);
        self.state.set_global(address, constant);
        Ok(constant)
    }

    /// Guards that a boxed node is this value, and gives the constant.
    pub(super) fn guess_constant(&mut self, node: NodeId, value: Value) -> NodeId {
        let bits = self.bits(value);
        let same = self.compare(cranelift_codegen::ir::condcodes::IntCC::Equal, node, bits);
        let guard = self.guard(same, Reason::Constant);
        // Keeping data alive would change what the script may allocate, so only its handle is remembered.
        let is_data =
            value.is_handle() && !matches!(value.kind(), Kind::Function | Kind::Class | Kind::Module | Kind::Wide);
        if !is_data {
            return self.value(value);
        }
        let narrowed = self.emit_after(Op::Narrowed, &[bits], Repr::Boxed, guard);
        self.note(narrowed).sample = Some(value);
        narrowed
    }

    fn store_global(&mut self, instr: Instr) -> Step {
        let (value, address) = (self.get(instr.a), self.global_address(instr));
        let (boxed, pointer) = (self.boxed(value), self.int(address as i64));
        self.store(pointer, 0, 8, Alias::Variable(address), boxed);
        self.state.set_global(address, value);
        Ok(())
    }

    fn load_capture(&mut self, instr: Instr) -> NodeId {
        let callee = self.get_place(self.place(0u8) - 1);
        let capture_of = |builder: &Self, function| {
            builder.vm.heap.get::<Function>(function)?.captures().get(usize::from(instr.bx())).copied()
        };
        if let Some(value) = self.rooted_constant(callee).and_then(|function| capture_of(self, function)) {
            return self.value(value);
        }
        if let Some(&capture) =
            self.parts_of_new(callee, Kind::Function).as_ref().and_then(|parts| parts.get(usize::from(instr.bx()) + 1))
        {
            return capture;
        }
        let guard = self.scope().callee_guard;
        let entry = self.entry_after(callee, Kind::Function, guard);
        let captures = self.load(entry, PAYLOAD + Function::CAPTURES_OFFSET, 8, Alias::Immutable, Repr::Int);
        let access = Access { offset: i32::from(instr.bx()) * WORD as i32, bytes: 8, alias: Alias::Immutable };
        let node = self.load_after(captures, access, Repr::Boxed, guard);
        self.note(node).sample = self.sample(callee).and_then(|function| capture_of(self, function));
        node
    }

    fn load_cell(&mut self, instr: Instr) -> Step<NodeId> {
        if self.failures(Reason::Operand) > 0 {
            return Err(Halt::General);
        }
        let cell = self.get(instr.b);
        let entry = self.entry(cell, Kind::Cell);
        let contents = self.load(entry, PAYLOAD, 8, Alias::Cell, Repr::Boxed);
        if let Some([sample, ..]) = self.sample(cell).and_then(|cell| self.vm.as_triple(cell, Kind::Cell)) {
            self.note(contents).sample = Some(sample);
        }
        self.check_bound(self.unwrapped(contents))
    }

    fn store_cell(&mut self, instr: Instr) -> Step {
        if self.failures(Reason::Operand) > 0 {
            return Err(Halt::General);
        }
        let (cell, value) = (self.get(instr.a), self.get(instr.b));
        let (entry, value) = (self.entry(cell, Kind::Cell), self.boxed(value));
        self.store(entry, PAYLOAD, 8, Alias::Cell, value);
        Ok(())
    }

    fn make_function(&mut self, instr: Instr) -> Step {
        self.feedback()?;
        let code = self.vm.known_code(self.scope().code.unit, instr.x).ok_or(Halt::Unreached)?;
        let mut values = vec![self.code_part(code)];
        values.extend((0..instr.c).map(|capture| self.get(instr.b + capture)));
        values.resize(usize::from(code.captures) + 1, self.bits(Value::NONE));
        let function = self.new_object(Kind::Function, 0, &values);
        self.note(function).code = Some(code);
        self.set(instr.a, function);
        Ok(())
    }
}
