mod uses {
    ll1::grammar! {
        Start -> List | "a" List<"a", "b"> | "b" Start<"a"> | "c" Lisst<"a"> | "d" List<Missing>;
        Other -> List<("a" "b")> | "a" List<"a"?>;
        List<X> -> X*;
    }
}

mod definitions {
    ll1::grammar! {
        Start: u8 -> Twice<"a"> Twice<"b"> => { 1 };
        Twice<X>: X -> x:X X Missing => { x };
        pub Open<X> -> X;
        Pair<X, X> -> X;
    }
}

mod endless {
    ll1::grammar! {
        Start -> Nest<"a">;
        Nest<X> -> X | "(" Nest<Pair<X>> ")";
        Pair<X> -> X X;
    }
}

fn main() {}
