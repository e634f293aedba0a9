mod skips_line_ends {
    ll1::grammar! {
        #![indentation]
        skip r"\s+";
        Block -> "do" NEWLINE INDENT "x" NEWLINE DEDENT;
    }
}

mod own_line_end {
    ll1::grammar! {
        #![indentation]
        token NEWLINE = r"\n";
        Block -> "do" "\n" INDENT "x" NEWLINE DEDENT;
    }
}

mod brackets {
    ll1::grammar! {
        #![indentation("|" "|", Block "do")]
        Block -> "do" NEWLINE INDENT "|" "x" "|" NEWLINE DEDENT;
    }
}

mod half_a_pair {
    ll1::grammar! {
        #![indentation("(")]
        Block -> "(" NEWLINE INDENT "x" NEWLINE DEDENT;
    }
}

fn main() {}
