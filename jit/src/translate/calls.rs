//! Calls: finding out the callee.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_bytecode::{Constant, Instr, Op as Opcode};
use keelback_interp::code::{self, CodeRef};
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::dispatch::quick::sites::{CallSite, ContainerSite, OperatorSite, Site};
use keelback_interp::exec::construct::Constructor;
use keelback_interp::exec::stack::BELOW;
use keelback_interp::exec::then::{Action, Then};
use keelback_interp::objects::function::Function;
use keelback_interp::objects::generator::Generator;
use keelback_interp::ops::operator::Side;
use keelback_interp::{Kind, Sym, Value, sym};

use super::arithmetic::Operand;
use super::binding::Arguments;
use super::inline::Invocation;
use super::values::PAYLOAD;
use super::{Builder, Halt, Step};
use crate::ir::{Alias, NodeId, Reason, Repr, Test};

/// A call site with more callees than this makes an indirect call.
const MAX_CALLEES: usize = 6;

impl Builder<'_> {
    pub(super) fn call(&mut self, instr: Instr) -> Step {
        let is_method = matches!(instr.op, Opcode::CallMethod | Opcode::CallMethodKw);
        let method = is_method.then(|| self.get(instr.b));
        // After a site with several receivers the method is one of several constants, and each gets its own call.
        for candidate in method.map_or(Vec::new(), |method| self.candidates(method)) {
            let is_it = method.map(|method| self.is_value(method, candidate)).ok_or(Halt::General)?;
            self.case(instr, is_it, |builder| {
                let method = builder.value(candidate);
                builder.call_through(instr, Some(method))
            })?;
        }
        match method {
            Some(method)
                if !self.candidates(method).is_empty()
                    && self.phi_inputs[&method].iter().all(|&input| self.graph[input].constant().is_some()) =>
            {
                self.leave(Reason::Leave)
            }
            _ => self.call_through(instr, method),
        }
    }

    /// The constants among a phi's inputs.
    fn candidates(&self, node: NodeId) -> Vec<Value> {
        let mut all: Vec<_> =
            self.phi_inputs.get(&node).into_iter().flatten().filter_map(|&input| self.rooted_constant(input)).collect();
        all.sort_by_key(|value| value.bits());
        all.dedup();
        if all.len() > MAX_CALLEES { Vec::new() } else { all }
    }

    fn call_through(&mut self, instr: Instr, method: Option<NodeId>) -> Step {
        self.feedback()?;
        let is_bound = match method.map(|method| self.graph[method].constant()) {
            Some(Some(method)) => method != Value::NO_METHOD,
            Some(None) => self.failures(Reason::Operand) == 0,
            None => false,
        };
        if let Some(method) = method.filter(|_| !is_bound) {
            let is_marker = self.is_value(method, Value::NO_METHOD);
            self.guard(is_marker, Reason::Operand);
        }
        let callee = match method {
            Some(method) if is_bound => method,
            _ => self.get(instr.b + 1),
        };
        let first = u32::from(instr.b) + if is_bound { 1 } else { 2 };
        let end = u32::from(instr.b) + 2 + u32::from(instr.c);
        let mut positional: Vec<_> = (first..end).map(|register| self.get(register as u8)).collect();
        let unit = self.scope().code.unit;
        let keywords = match self.vm.image(unit).constant(instr.x).filter(|_| instr.op.words() == 2) {
            Some(Constant::Keywords(names)) => {
                let values = positional.split_off(positional.len() - names.len());
                names.iter().map(|name| self.vm.symbol(unit, name)).zip(values).collect()
            }
            _ => Vec::new(),
        };
        self.call_value(instr, callee, Arguments { first, positional, keywords })
    }

    pub(super) fn call_spread(&mut self, instr: Instr) -> Step {
        self.feedback()?;
        let (callee, arguments) = (self.get(instr.b + 1), self.spread_arguments(instr)?);
        self.call_value(instr, callee, arguments)
    }

    fn call_value(&mut self, instr: Instr, callee: NodeId, mut arguments: Arguments) -> Step {
        let ((_, right), then) = (self.feedback()?, Then::store(instr.a));
        if let Some(constant) = self.rooted_constant(callee) {
            return self.call_constant(instr, constant, arguments, then);
        }

        let may_prepend = arguments.first == u32::from(instr.b) + 2;
        if let Some([function, receiver, _]) = self.parts_of_new(callee, Kind::Method).as_deref()
            && let Some(function) = self.rooted_constant(*function).filter(|_| may_prepend)
        {
            arguments.prepend(*receiver);
            return self.call_constant(instr, function, arguments, then);
        }
        if let Some(code) = self.note(callee).code.filter(|_| self.parts_of_new(callee, Kind::Function).is_some()) {
            return self.call_function(instr, callee, code, None, arguments, then);
        }

        let site = self.slot().and_then(CallSite::of).ok_or(Halt::Unreached)?;
        let (last_callee, last_code) = (site.callee(), site.function_code());
        let (last_function, last_shape) = (site.method_function(), site.instance_shape());
        let sample = self.sample(callee).or(Some(last_callee).filter(|&seen| self.vm.heap.is_live(seen)));
        let kind = sample.unwrap_or(last_callee).kind();
        let sample = sample.unwrap_or(Value::NONE);
        let code = self.notes[callee.0 as usize].code.or(self.vm.as_function(sample).map(|function| function.code));
        let code = code.or(last_code.filter(|_| kind == Kind::Function));
        let may_prepend = may_prepend && self.failures(Reason::Operand) == 0;
        let may_guess = self.failures(Reason::Constant) == 0;
        match (code, kind) {
            (Some(code), _) if may_guess => {
                let entry = self.entry(callee, Kind::Function);
                let own_code = self.function_code(entry);
                let is_it = self.compare_with(IntCC::Equal, own_code, code.address() as i64);
                let guard = self.guard(is_it, Reason::Constant);
                self.note(callee).sample = Some(sample)
                    .filter(|&sample| self.vm.as_function(sample).is_some_and(|function| function.code == code));
                self.call_function(instr, callee, code, guard, arguments, then)
            }
            (Some(_), _)
                if !right.meets(Seen::MEGAMORPHIC)
                    && arguments.keywords.is_empty()
                    && self.failures(Reason::Operand) == 0 =>
            {
                self.call_any_function(instr, callee, arguments)
            }
            (_, Kind::Builtin | Kind::HostFunction | Kind::Type | Kind::Class) if may_guess && !sample.is_none() => {
                let callee = self.boxed(callee);
                self.guess_constant(callee, sample);
                self.call_constant(instr, sample, arguments, then)
            }
            (_, Kind::Method) if may_prepend => {
                let function = self.vm.as_triple(sample, Kind::Method).map(|[function, ..]| function).or(last_function);
                let function = function.filter(|&function| may_guess && self.vm.heap.is_live(function));
                self.call_bound_method(instr, callee, function, arguments)
            }
            (_, Kind::Instance) if may_prepend => {
                let shape = self.vm.shape_of(sample).or(last_shape);
                self.call_instance(instr, callee, shape.ok_or(Halt::General)?, arguments)
            }
            _ => Err(Halt::General),
        }
    }

    /// Calls a bound method that is guessed to have this function, or else any of the script's.
    fn call_bound_method(
        &mut self,
        instr: Instr,
        method: NodeId,
        likely: Option<Value>,
        mut arguments: Arguments,
    ) -> Step {
        let entry = self.entry(method, Kind::Method);
        let [function, receiver] =
            [0, 1].map(|part| self.load(entry, PAYLOAD + part * size_of::<Value>(), 8, Alias::Immutable, Repr::Boxed));
        arguments.prepend(receiver);
        match likely {
            Some(likely) if matches!(likely.kind(), Kind::Function | Kind::Builtin) => {
                self.guess_constant(function, likely);
                self.call_constant(instr, likely, arguments, Then::store(instr.a))
            }
            None if arguments.keywords.is_empty() => self.call_any_function(instr, function, arguments),
            _ => Err(Halt::General),
        }
    }

    fn call_instance(&mut self, instr: Instr, instance: NodeId, shape: u32, mut arguments: Arguments) -> Step {
        let method = self.method_of_shape(shape, sym::__CALL__).ok_or(Halt::General)?;
        self.require_epoch()?;
        self.require_shape(instance, shape);
        arguments.prepend(instance);
        self.call_constant(instr, method, arguments, Then::store(instr.a))
    }

    fn function_code(&mut self, entry: NodeId) -> NodeId {
        self.load(entry, PAYLOAD + Function::CODE_OFFSET, 8, Alias::Immutable, Repr::Int)
    }

    /// Calls whichever script function this is, if it takes just these arguments.
    fn call_any_function(&mut self, instr: Instr, callee: NodeId, arguments: Arguments) -> Step {
        let entry = self.entry(callee, Kind::Function);
        let code = self.function_code(entry);
        let exact = self.load(code, code::Code::EXACT_ARGUMENTS_OFFSET, 2, Alias::Runtime, Repr::Int);
        let takes_them = self.compare_with(IntCC::Equal, exact, arguments.positional.len() as i64);
        self.case(instr, takes_them, |builder| {
            let (native, interpret) = (
                builder.load(code, code::Code::NATIVE_OFFSET, 8, Alias::Runtime, Repr::Int),
                builder.int(builder.request.interpret as i64),
            );
            let has_none = builder.compare_with(IntCC::Equal, native, 0);
            let target = builder.select(has_none, interpret, native);
            let (first, parameters, then) = (arguments.first, arguments.positional, Then::store(instr.a));
            let call =
                Invocation { code: builder.scope().code, callee, guard: None, owner: None, first, parameters, then };
            builder.call_natively(instr, &call, target, u8::MAX.into())
        })?;
        Err(Halt::General)
    }

    fn call_constant(&mut self, instr: Instr, callee: Value, mut arguments: Arguments, then: Then) -> Step {
        let node = self.value(callee);
        if let Some(function) = self.vm.as_function(callee) {
            return self.call_function(instr, node, function.code, None, arguments, then);
        }
        if callee.kind() == Kind::Builtin {
            return self.call_builtin(instr, callee, arguments, then);
        }
        if callee.kind() == Kind::HostFunction {
            return self.call_host(instr, callee, arguments, then);
        }
        // Only then is the place below the callee free.
        let is_whole_window = arguments.first == u32::from(instr.b) + 2 && then == Then::store(instr.a);
        if let Some(shape) = self.vm.shape_of(callee).filter(|_| is_whole_window) {
            return self.call_instance(instr, node, shape, arguments);
        }
        if !self.vm.is_class(callee) || !is_whole_window {
            return Err(Halt::General);
        }
        if callee.is_handle() {
            self.require_epoch()?;
        }
        let constructor = self.vm.constructor(callee).map_err(|_| Halt::General)?;
        if let Constructor::Delegate(new) = constructor {
            arguments.prepend(node);
            return self.call_constant(instr, new, arguments, then);
        }
        let has_arguments = !arguments.positional.is_empty() || !arguments.keywords.is_empty();
        let (instance, init) = match constructor {
            Constructor::Exception(init) if !init.is_none() || arguments.keywords.is_empty() => {
                let shape = self.vm.known_exception_shape(callee).ok_or(Halt::General)?;
                let fields = [self.new_tuple(&arguments.positional), self.bits(Value::NONE)];
                (self.new_object(Kind::Instance, shape, &fields), init)
            }
            Constructor::Bare | Constructor::Init(_) if constructor != Constructor::Bare || !has_arguments => {
                let shape = self.vm.known_root_shape(callee).ok_or(Halt::Unreached)?;
                let init = if let Constructor::Init(init) = constructor { init } else { Value::NONE };
                (self.new_object(Kind::Instance, shape, &[]), init)
            }
            _ => return Err(Halt::General),
        };
        if init.is_none() {
            self.set(instr.a, instance);
            return Ok(());
        }
        let (code, callee) = (self.vm.as_function(init).ok_or(Halt::General)?.code, self.value(init));
        arguments.positional.insert(0, instance);
        let parameters = self.bind(callee, code, &arguments).ok_or(Halt::General)?;
        let (first, then) = (arguments.first, then.with(Then::CONSTRUCTS));
        self.invoke(instr, Invocation { code, callee, guard: None, owner: Some(instance), first, parameters, then })
    }

    fn call_function(
        &mut self,
        instr: Instr,
        callee: NodeId,
        code: CodeRef,
        guard: Option<NodeId>,
        arguments: Arguments,
        then: Then,
    ) -> Step {
        let parameters = self.bind(callee, code, &arguments).ok_or(Halt::General)?;
        self.run_bound(instr, Invocation { code, callee, guard, owner: None, first: arguments.first, parameters, then })
    }

    /// Runs the Python code of a bound call, or makes its generator.
    pub(super) fn run_bound(&mut self, instr: Instr, call: Invocation) -> Step {
        if !call.code.is_resumable() {
            return self.invoke(instr, call);
        }
        if call.then.action != Action::Store {
            return Err(Halt::General);
        }
        self.vm.entry_point(call.code).map_err(|_| Halt::General)?;
        let mut parts = [&[self.code_part(call.code), call.callee], &call.parameters[..]].concat();
        parts.resize(usize::from(call.code.registers) + 2, self.bits(Value::NONE));
        let generator = self.new_object(Kind::Generator, Generator::class_for(call.code).0.into(), &parts);
        (self.note(generator).code, self.note(generator).maker) = (Some(call.code), Some(generator));
        self.generator_parts.insert(generator, [&[call.callee], &call.parameters[..]].concat());
        self.set(call.then.register, generator);
        Ok(())
    }

    /// Calls a constant above the current frame's registers, as an instruction's definition would.
    pub(super) fn call_above(&mut self, instr: Instr, callee: Value, positional: &[NodeId], then: Then) -> Step {
        let first = u32::from(self.scope().code.registers) + BELOW as u32;
        if !matches!(callee.kind(), Kind::Function | Kind::Builtin) {
            return Err(Halt::General);
        }
        self.call_constant(
            instr,
            callee,
            Arguments { first, positional: positional.to_vec(), keywords: Vec::new() },
            then,
        )
    }

    /// The shapes of the instances that this operator last had as operands; 0 for anything else.
    fn operand_shapes(&self) -> [u32; 2] {
        self.slot().and_then(OperatorSite::of).map_or([0; 2], OperatorSite::shapes)
    }

    /// The shape of the instance that this subscript, search or test last saw, or 0.
    pub(super) fn receiver_shape(&self) -> u32 {
        let Some(slot) = self.slot() else { return 0 };
        match slot.site() {
            Some(Site::Truth(site)) => site.shape(),
            _ => ContainerSite::of(slot).map_or(0, ContainerSite::shape),
        }
    }

    fn class_of_shape(&self, shape: u32) -> Option<Value> {
        self.vm.shape_at(shape).map(|shape| shape.class())
    }

    /// The special method of the instance that this subscript, search or test last saw.
    pub(super) fn script_method(&mut self, name: Sym) -> Option<Value> {
        self.method_of_shape(self.receiver_shape(), name)
    }

    /// A special method, for instances of a shape that is worth guessing.
    pub(super) fn method_of_shape(&mut self, shape: u32, name: Sym) -> Option<Value> {
        let class = self.class_of_shape(shape).filter(|_| self.failures(Reason::Operand) == 0)?;
        // The runtime answers for a subclass of a built-in type without calling its built-in methods.
        let may_be_builtin = !self.vm.wraps_builtin(class);
        self.vm.method_of(class, name).ok()?.filter(|method| may_be_builtin || method.is_handle_of(Kind::Function))
    }

    /// Calls what [`Builder::script_method`] found on `args[0]`.
    pub(super) fn call_special(&mut self, instr: Instr, method: Value, args: &[NodeId], then: Then) -> Step {
        self.require_epoch()?;
        self.require_shape(args[0], self.receiver_shape());
        self.call_above(instr, method, args, then)
    }

    fn operator_method(&mut self, instr: Instr) -> Option<(Value, Action)> {
        let [left, right] =
            self.operand_shapes().map(|shape| self.class_of_shape(shape).map_or(Side::Number, Side::Instance));
        let found = self.vm.first_method(instr.op, left, right).ok().flatten();
        found.filter(|&(method, _)| method.is_handle_of(Kind::Function) && self.failures(Reason::Operand) == 0)
    }

    /// Whether a comparison of instances comes down to a script's method.
    pub(super) fn call_operator_is_likely(&mut self, instr: Instr) -> bool {
        self.operator_method(instr).is_some()
    }

    pub(super) fn call_operator(&mut self, instr: Instr, left: Operand, right: Operand) -> Step {
        let (method, action) = self.operator_method(instr).ok_or(Halt::General)?;
        let shapes = self.operand_shapes();
        if shapes[0] == 0 && left.numeric().is_none() {
            return Err(Halt::General);
        }
        self.require_epoch()?;
        for (operand, shape) in [left, right].into_iter().zip(shapes) {
            if shape != 0 {
                self.require_shape(operand.node, shape);
            } else if action == Action::AfterReflected {
                self.float_operand(operand, crate::ir::Range::I64);
            } else {
                let is_instance = self.is(operand.node, Test::Handle(Kind::Instance));
                let is_plain = self.not(is_instance);
                self.guard(is_plain, Reason::Operand);
            }
        }
        let args = if action == Action::AfterReflected { [right.node, left.node] } else { [left.node, right.node] };
        self.call_above(instr, method, &args, Then::new(action, instr.a))
    }
}
