mod targets {
    ll1::grammar! {
        Start -> A B C D E F;
        #[node(Nowhere)]
        A -> "a";
        #[node(A)]
        B -> "b";
        #[hidden]
        #[node(Start)]
        C -> "c";
        #[node(Start)]
        D -> "d" | error;
        #[node(F)]
        E -> "e";
        F -> "f" | error;
    }
}

mod views {
    ll1::grammar! {
        #![views]
        Start -> "a" Inner;
        #[node(Start)]
        Inner -> "b";
    }
}

fn main() {}
