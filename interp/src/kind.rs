//! The kinds of value, declared once.
//!
//! The table says how each kind is stored, and for an object, the type of its payload and whether that refers to
//! other objects. The casts and the collector's test for a leaf derive from it. Whatever else a kind must answer is a
//! `match` without a wildcard, so a new kind doesn't compile until it has been traced, released, saved, restored,
//! given a class and told to the JIT.
//!
//! The order means nothing, and no stored format has these numbers. Neighbours are only quicker to test for.

/// Calls `$consumer!` with the table. The payloads' paths are from `crate::objects`.
macro_rules! for_each_kind {
    ($consumer:ident) => {
        $consumer! {
            numbers { Int, Float }
            specials {
                None,
                Bool,
                Ellipsis,
                NotImplemented,
                /// One of the engine's markers, such as [`Value::UNBOUND`](crate::Value::UNBOUND).
                Marker,
                /// A function of the prelude.
                Builtin,
                /// A class of the prelude.
                Type,
                HostFunction
            }
            // Objects that refer to no others, and so are never traced.
            leaves {
                string::Str: {
                    /// A short one is in the value itself.
                    Str
                }
                int::Wide: {
                    /// An int that needs more than 48 bits, and at most 128.
                    Wide
                }
                big::Limbs: {
                    /// An int that needs more than 128 bits.
                    Big
                }
                Buf<u8>: { Bytes, ByteArray }
                range::Range: { Range }
            }
            traced {
                Buf<Value>: { List }
                sequence::Tuple: { Tuple }
                table::Table: { Dict, Set, FrozenSet }
                instance::Instance: { Instance }
                instance::Shape: { Shape }
                class::Class: { Class }
                module::Module: { Module }
                function::Function: { Function }
                generator::Generator: { Generator }
            }
            // Objects whose payload is a `Triple`: three values, which own nothing.
            triples {
                Cell,
                Method,
                Slice,
                /// A dict's keys, values or items.
                View,
                Iter
            }
        }
    };
}

macro_rules! declare_kinds {
    (
        numbers { $($number:ident),+ }
        specials { $($(#[$special_doc:meta])* $special:ident),+ }
        leaves { $($leaf_payload:ty: { $($(#[$leaf_doc:meta])* $leaf:ident),+ })+ }
        traced { $($traced_payload:ty: { $($(#[$traced_doc:meta])* $traced:ident),+ })+ }
        triples { $($(#[$triple_doc:meta])* $triple:ident),+ }
    ) => {
        /// How a value is stored. It has no `Ord`, so that nothing can test for a range of kinds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Kind {
            $($number,)+
            $($(#[$special_doc])* $special,)+
            $($($(#[$leaf_doc])* $leaf,)+)+
            $($($(#[$traced_doc])* $traced,)+)+
            $($(#[$triple_doc])* $triple,)+
        }

        impl Kind {
            /// Every kind, in the order of their numbers.
            pub const ALL: &[Kind] =
                &[$(Kind::$number,)+ $(Kind::$special,)+ $($(Kind::$leaf,)+)+ $($(Kind::$traced,)+)+ $(Kind::$triple,)+];

            /// Whether values of this kind have the tag [`SPECIAL`](crate::value::tag::SPECIAL).
            pub(crate) const fn is_special(self) -> bool {
                matches!(self, $(Kind::$special)|+)
            }
        }

        /// A pattern for the kinds that are never in the heap.
        macro_rules! immediate_kinds {
            () => { $(Kind::$number)|+ | $(Kind::$special)|+ };
        }

        /// A pattern for the kinds of object that refer to no others.
        macro_rules! leaf_kinds {
            () => { $($(Kind::$leaf)|+)|+ };
        }

        /// A pattern for the kinds of object whose payload is a `Triple`.
        macro_rules! triple_kinds {
            () => { $(Kind::$triple)|+ };
        }
    };
}

for_each_kind!(declare_kinds);

impl Kind {
    pub(crate) const fn from_byte(byte: u8) -> Option<Kind> {
        if (byte as usize) < Kind::ALL.len() { Some(Kind::ALL[byte as usize]) } else { None }
    }

    /// Whether a handle may have this kind.
    pub(crate) const fn is_object(self) -> bool {
        !matches!(self, immediate_kinds!())
    }

    /// Whether a value of this kind may refer to objects.
    #[inline(always)]
    pub(crate) const fn is_traced(self) -> bool {
        !matches!(self, immediate_kinds!() | leaf_kinds!())
    }
}
