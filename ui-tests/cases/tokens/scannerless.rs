mod blocks {
    ll1::grammar! {
        #![scannerless]
        #![indentation]
        Block -> "do" NEWLINE INDENT "x" NEWLINE DEDENT;
    }
}

mod stream {
    ll1::grammar! {
        #![scannerless]
        #![partial]
        Value -> "x" ";";
    }
}

mod own_lexer {
    ll1::grammar! {
        #![scannerless]
        lexer char;
        token "x" = 'x';
        Value -> "x";
    }
}

fn main() {}
