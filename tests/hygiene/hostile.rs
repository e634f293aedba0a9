//! The same grammars, in a module that gives another meaning to each name that generated code might use.
#![allow(missing_docs, non_camel_case_types, non_upper_case_globals, unused_macros)]

use ::ll1::grammar;

macro_rules! define {
    (types: $($type:ident)*; modules: $($module:ident)*; constants: $($constant:ident)*;) => {
        $(pub struct $type;)*
        $(mod $module {})*
        $(pub const $constant: () = ();)*
    };
}

define! {
    types: Result Option Some None Ok Err Vec Box String Error Span Token Table Tree Trace Kind Range
        Clone Copy Debug Default PartialEq Eq PartialOrd Ord Hash Send Sync Sized Fn FnMut FnOnce Drop
        Iterator IntoIterator From Into T E I Frame State Value Context Lexer Parser
        str usize isize u8 u16 u32 u64 u128 i32 bool char;
    modules: core alloc std ll1 ll1_core runtime;
    constants: input tokens source name index f other state value values result error position start end kind
        token next list item frame frames stack depth level lexer parser bytes byte cursor at offset drop
        context table entry rule length slot build action mode first last;
}

macro_rules! vec {
    () => {};
}
macro_rules! matches {
    () => {};
}
macro_rules! format {
    () => {};
}
macro_rules! write {
    () => {};
}
macro_rules! unreachable {
    () => {};
}

include!("grammars.rs");
