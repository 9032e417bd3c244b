//! Calling a class.

use super::call::{Call, Keywords};
use super::then::Then;
use crate::feature::{Feature, is_dynamic};
use crate::ops::attribute::Attribute;
use crate::unit::UnitId;
use crate::{Res, Value, Vm, builtin, sym, ty};

/// What a call of a class comes down to. The values in it are reachable from the class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(in_place, repr(u32))]
pub enum Constructor {
    /// A new instance, and no arguments.
    Bare,
    /// A new instance, passed to this `__init__`.
    Init(Value),
    /// A new exception that holds the arguments, then passed to this `__init__` unless it is None.
    Exception(Value),
    /// This function does it all, given the class and the arguments.
    Delegate(Value),
}

impl Vm {
    /// The constructor of a script's class, if it is worked out and still right.
    #[inline(always)]
    pub fn known_constructor(&self, class: Value) -> Option<Constructor> {
        self.class_data(class).filter(|data| data.constructor_epoch == self.epoch).map(|data| data.constructor)
    }

    pub fn constructor(&mut self, class: Value) -> Res<Constructor> {
        if let Some(constructor) = self.known_constructor(class) {
            return Ok(constructor);
        }
        let (constructor, epoch) = (self.work_out_constructor(class)?, self.epoch_for_caching());
        if class.is_handle() {
            let data = self.class_data_mut(class)?;
            (data.constructor, data.constructor_epoch) = (constructor, epoch);
        }
        Ok(constructor)
    }

    fn work_out_constructor(&mut self, class: Value) -> Res<Constructor> {
        let general = Constructor::Delegate(builtin::_CALL_SPECIAL);
        if is_dynamic() && class.is_handle() && self.overrides(self.class_of(class), ty::TYPE, sym::__CALL__)
            || self.is_abstract(class)
        {
            return Ok(general);
        }
        // A built-in class whose `__new__` must take any arguments, for its subclasses' sake, has this leaner way.
        // Any other class gets it only while it is the very `__new__`, with no `__init__` to follow.
        if let Some(Attribute::Plain(construct) | Attribute::Function(construct)) =
            self.class_attribute(class, sym::__CONSTRUCT__)?
            && (!class.is_handle()
                || matches!(self.class_attribute(class, sym::__NEW__)?, Some(Attribute::Plain(new)) if new == construct)
                    && !self.overrides(class, ty::OBJECT, sym::__INIT__))
        {
            return Ok(Constructor::Delegate(construct));
        }
        let is_exception = self.is_subclass(class, Value::class(ty::BASE_EXCEPTION));
        let root = if is_exception { ty::BASE_EXCEPTION } else { ty::OBJECT };
        if self.overrides(class, root, sym::__NEW__) {
            // The `__new__` of a built-in class does the whole job when it is given that very class.
            return Ok(match self.class_attribute(class, sym::__NEW__)? {
                Some(Attribute::Plain(new)) if !class.is_handle() && !is_exception => Constructor::Delegate(new),
                _ => general,
            });
        }
        if !self.overrides(class, root, sym::__INIT__) {
            return Ok(if is_exception { Constructor::Exception(Value::NONE) } else { Constructor::Bare });
        }
        Ok(match self.class_attribute(class, sym::__INIT__)? {
            Some(Attribute::Function(init)) if !is_dynamic() || self.always_pushes_frame(init)? => {
                if is_exception {
                    Constructor::Exception(init)
                } else {
                    Constructor::Init(init)
                }
            }
            _ => general,
        })
    }

    fn always_pushes_frame(&mut self, function: Value) -> Res<bool> {
        Ok(match function.as_builtin() {
            Some(index) if matches!(self.library.natives.get(index as usize), Some(Some(_))) => false,
            Some(index) => !self.code(UnitId::Prelude, index)?.is_resumable(),
            None => self.as_function(function).is_some_and(|function| !function.code.is_resumable()),
        })
    }

    /// The finished instance, or None after turning `call` into the one that makes it.
    pub(super) fn construct(&mut self, class: Value, call: &mut Call, then: &mut Then) -> Res<Option<Value>> {
        let has_keywords =
            is_dynamic() && !matches!(call.keywords, Keywords::None) && self.keyword_count(call.keywords) > 0;
        let (instance, init) = match self.constructor(class)? {
            Constructor::Delegate(function) => return self.prepend(call, function, class).map(|()| None),
            Constructor::Bare if !Feature::Classes.is_linked() => return Err(self.left_out()),
            Constructor::Bare if call.count > 0 || has_keywords => {
                return Err(fail!(self, TYPE_ERROR, "{}() takes no arguments", crate::error::Part::Class(class)));
            }
            Constructor::Bare => return self.new_instance(class).map(Some),
            Constructor::Exception(Value::NONE) if has_keywords => {
                return Err(fail!(
                    self,
                    TYPE_ERROR,
                    "{}() takes no keyword arguments",
                    crate::error::Part::Class(class)
                ));
            }
            Constructor::Exception(init) => {
                let args = self.tuple_from_stack(call.at..call.at + call.count)?;
                (self.new_exception(class, args)?, init)
            }
            Constructor::Init(init) => (self.new_instance(class)?, init),
        };
        if init.is_none() {
            return Ok(Some(instance));
        }
        self.require(Feature::Classes)?;
        // The instance goes below the frame as well, because `__init__` may rebind `self`.
        self.prepend(call, init, instance)?;
        self.shift_arguments(call)?;
        self.stack.values_mut()[call.at - 2..call.at].copy_from_slice(&[instance, init]);
        *then = then.with(Then::CONSTRUCTS);
        Ok(None)
    }
}
