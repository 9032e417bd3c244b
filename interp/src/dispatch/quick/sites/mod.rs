//! Sites: what an instruction keeps in its slot, as a cache for its handler and as feedback for the JIT.
//!
//! A slot has two words for this, whose meaning depends on the opcode, and some of which are addresses. Only this
//! module can touch them. Everything else goes through a view, which is a reference to a slot of the right opcode
//! and costs nothing. Both words start as 0, which every view takes for "nothing seen yet".

pub(super) mod attribute;
mod call;
mod iteration;
mod operand;
mod variable;

pub use attribute::Case;
pub use operand::Overflow;

use core::cell::Cell;

use keelback_bytecode::{Family, Op};

use super::Slot;

#[derive(Default)]
#[repr(C)]
pub(super) struct Words {
    data: Cell<u64>,
    extra: Cell<u64>,
}

macro_rules! sites {
    ($($(#[$doc:meta])* $variant:ident($view:ident): $opcodes:pat $(if $guard:expr)?,)*) => {
        /// The view that suits an instruction.
        #[derive(Clone, Copy)]
        pub enum Site<'a> {
            $($variant($view<'a>),)*
        }

        impl Slot {
            /// None if the instruction keeps nothing, or this is a second word.
            #[inline]
            pub fn site(&self) -> Option<Site<'_>> {
                match self.op()? {
                    $($opcodes $(if $guard)? => Some(Site::$variant($view(self))),)*
                    _ => None,
                }
            }
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Copy)]
            pub struct $view<'a>(&'a Slot);

            impl<'a> $view<'a> {
                /// The view of a slot that should have it. Any other gives None, and panics in a `checked` build.
                #[inline]
                pub fn of(slot: &'a Slot) -> Option<Self> {
                    let suits = matches!(slot.site(), Some(Site::$variant(_)));
                    assume!(suits, "{:?} has no {}", slot.op(), stringify!($view));
                    suits.then_some($view(slot))
                }

                /// Like `of`, without the test.
                ///
                /// # Safety
                /// The slot's opcode is one that has this view.
                #[inline(always)]
                pub unsafe fn at(slot: &'a Slot) -> Self {
                    assume!(Self::of(slot).is_some());
                    $view(slot)
                }
            }

            impl core::ops::Deref for $view<'_> {
                type Target = Slot;

                #[inline(always)]
                fn deref(&self) -> &Slot {
                    self.0
                }
            }
        )*
    };
}

sites! {
    /// The load of a constant.
    Constant(ConstantSite): Op::LoadInt | Op::LoadConst | Op::LoadConstWide | Op::LoadHelper,
    /// The load or store of a global.
    Global(GlobalSite): Op::LoadGlobal | Op::StoreGlobal,
    /// A subscript, or a search of a container.
    Container(ContainerSite): Op::GetItem | Op::SetItem | Op::In | Op::NotIn,
    /// A test of a value's truth.
    Truth(TruthSite): Op::JumpIfTrue | Op::JumpIfFalse | Op::Not,
    /// The inline cache of an attribute instruction.
    Attribute(AttributeSite): Op::GetAttr | Op::SetAttr | Op::LoadMethod | Op::LoadSuperMethod,
    /// A call of any form.
    Call(CallSite): Op::Call | Op::CallMethod | Op::CallKw | Op::CallMethodKw | Op::CallSpread,
    /// The step of a `for` loop.
    Iteration(IterationSite): Op::ForNext,
    /// The back edge of a loop.
    Loop(LoopSite): Op::Loop,
    /// Arithmetic, or a comparison.
    Operator(OperatorSite): op if matches!(op.family(), Family::Arithmetic | Family::Comparison),
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slots<const N: usize>(ops: [Op; N]) -> alloc::vec::Vec<Slot> {
        Slot::for_words(&ops.map(|op| [op as u8, 0, 0, 0])).collect()
    }

    #[test]
    fn a_second_word_has_no_site_whatever_it_looks_like() {
        let slots = slots([Op::GetAttr, Op::GetAttr, Op::Call]);
        assert!(matches!(slots[0].site(), Some(Site::Attribute(_))));
        assert!(slots[1].site().is_none());
        assert!(matches!(slots[2].site(), Some(Site::Call(_))));
    }

    #[test]
    #[cfg_attr(feature = "checked", should_panic = "Some(Loop) has no CallSite")]
    fn a_view_refuses_another_opcode() {
        assert!(CallSite::of(&slots([Op::Loop])[0]).is_none());
    }
}
