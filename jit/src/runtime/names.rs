//! The names of what native code calls, for showing its IR.

use super::{helpers, probes, pure};

/// A function of `math` has none.
pub fn name_of(address: usize) -> &'static str {
    macro_rules! among {
        ($($module:ident: $($function:ident)+;)+) => {
            [$($(($module::$function as *const (), stringify!($function)),)+)+]
        };
    }
    let known = among! {
        helpers: binary binary_in_place add_strs compare truth contains get_item dict_get get_slice set_item
            set_in_dict set_add new_set delete_item append add_field get_attribute get_method plain special
            stored_in_class iterate_view advance finish_generator format_simple format_by_spec concat build_dict;
        probes: int any own_hasher pair triple;
        pure: str_len char_from class_of is_subclass keyword_default wide_modulo float_floor_divide float_modulo
            float_power;
    };
    known.into_iter().find(|(function, _)| function.addr() == address).map_or("?", |(_, name)| name)
}
