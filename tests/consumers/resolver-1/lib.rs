//! A grammar in edition 2018, with no `std`.
#![no_std]

ll1::grammar! {
    token BYTE: u8 = "[0-9]+" => { text.parse()? };
    #[lookahead(any)]
    Last: u8 -> BYTE* "<" last:BYTE => { last } | all:BYTE+ ">" => { all[0] };
}

/// This is a duplicate, and so an error, if anything links `std`.
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
