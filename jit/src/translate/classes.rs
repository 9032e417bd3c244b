//! The builtins that ask about classes.

use keelback_interp::builtins::classes::has_hook;
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::exec::quick_bind::FREE_NAME_BYTES;
use keelback_interp::objects::class::class_of_kind;
use keelback_interp::objects::instance::Shape;
use keelback_interp::{Kind, Sym, Value, sym, ty};

use super::Builder;
use super::arithmetic::Operand;
use super::values::PAYLOAD;
use crate::ir::{Alias, Effect, IntOp, NodeId, Op, Reason, Repr, Test};
use crate::runtime::{helpers, pure};

/// `isinstance` charges for a longer tuple.
const FREE_CANDIDATES: usize = 3;

impl Builder<'_> {
    /// `type(value)`
    pub(super) fn class_of(&mut self, Operand { node, seen }: Operand) -> NodeId {
        if let Some(class) = self.known_kind(node).and_then(class_of_kind) {
            return self.bits(Value::class(class));
        }
        let may_guess = self.failures(Reason::Operand) == 0;
        let plain = [Kind::Int, Kind::Float, Kind::Str, Kind::List, Kind::Tuple, Kind::Dict];
        if let Some(kind) = plain.into_iter().find(|&kind| may_guess && seen.only(Seen::of_kind(kind)))
            && let Some(class) = class_of_kind(kind)
        {
            let is_it = self.is_of_kind(node, kind);
            self.guard(is_it, Reason::Operand);
            return self.bits(Value::class(class));
        }
        if !may_guess || !seen.only(Seen::INSTANCE) {
            let unused = self.int(0);
            return self.lookup_until(Alias::Shape, pure::class_of, node, unused);
        }
        let (shape, high_half) = (self.shape(node), self.int(32));
        let handle = self.emit(Op::Int(IntOp::Shl), &[shape, high_half], Repr::Int);
        let entry = self.emit(Op::Entry(Kind::Shape), &[handle], Repr::Int);
        self.load(entry, PAYLOAD + Shape::CLASS_OFFSET, 8, Alias::Immutable, Repr::Boxed)
    }

    /// Whether the value is of this kind. A wide int is not of `Kind::Int`.
    pub(super) fn is_of_kind(&mut self, node: NodeId, kind: Kind) -> NodeId {
        match kind {
            Kind::Str => self.is_str(node),
            Kind::Int => self.is(node, Test::SmallInt),
            Kind::Float => self.is(node, Test::Float),
            _ => self.is(node, Test::Handle(kind)),
        }
    }

    /// `isinstance(value, wanted)`, for a few constant classes with no hooks.
    pub(super) fn is_instance(&mut self, value: Operand, wanted: NodeId) -> Option<NodeId> {
        let candidates = self.parts_of_new(wanted, Kind::Tuple).unwrap_or_else(|| vec![wanted]);
        let classes: Vec<_> = candidates.iter().map(|&node| self.rooted_constant(node)).collect::<Option<_>>()?;
        let mut is_plain =
            |&class: &Value| self.vm.is_class(class) && !has_hook(self.vm, class, sym::__INSTANCECHECK__);
        if classes.len() > FREE_CANDIDATES || !classes.iter().all(&mut is_plain) {
            return None;
        }
        if classes.iter().any(|&class| self.vm.is_scripted(class)) {
            self.require_epoch().ok()?;
        }
        let (own, mut matches) = (self.class_of(value), self.bool(false));
        for class in classes {
            let inherits = match self.graph[own].constant() {
                Some(own) => self.bool(self.vm.is_subclass(own, class)),
                None => {
                    let args = [self.vm_field(0), own, self.bits(class)];
                    self.emit(Op::Pure(pure::is_subclass as *const () as usize), &args, Repr::Bool)
                }
            };
            matches = self.logic(IntOp::Or, matches, inherits);
        }
        Some(matches)
    }

    fn constant_name(&mut self, name: NodeId) -> Option<Sym> {
        let name = self.vm.as_text(self.rooted_constant(name)?).filter(|name| name.len() <= FREE_NAME_BYTES)?;
        self.vm.static_symbol(&name)
    }

    /// The prelude's `_special`, for a constant name.
    pub(super) fn special(&mut self, object: NodeId, name: NodeId) -> Option<NodeId> {
        let shape = match self.graph[object].op {
            Op::New { kind: Kind::Instance, aux } => Some(aux),
            _ => self.sample(object).and_then(|sample| self.vm.shape_of(sample)),
        };
        if let Some((shape, name)) = shape.zip(self.constant_name(name))
            && let Some(method) = self.method_of_shape(shape, name).filter(|method| method.is_handle())
            && self.require_epoch().is_ok()
        {
            self.require_shape(object, shape);
            return Some(self.new_method(method, object));
        }
        self.by_constant_name(helpers::special, object, name)
    }

    pub(super) fn new_method(&mut self, function: Value, receiver: NodeId) -> NodeId {
        let class = if function.as_builtin().is_some() { ty::BUILTIN_FUNCTION_OR_METHOD } else { ty::METHOD };
        let parts = [self.value(function), receiver, self.bits(Value::NONE)];
        self.new_object(Kind::Method, class.0.into(), &parts)
    }

    /// The prelude's `_special` or `_lookup`, for a constant name.
    pub(super) fn by_constant_name(&mut self, helper: helpers::Helper, object: NodeId, name: NodeId) -> Option<NodeId> {
        let name = self.constant_name(name).filter(|_| self.failures(Reason::Helper) == 0)?;
        let args = [self.boxed(object), self.int(name.0.into())];
        Some(self.helper(helper, &args, Effect::None))
    }
}
