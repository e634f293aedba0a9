ll1::grammar! {
    token NAME = r"[a-z]+";

    Stmt -> "get" Get | "set" Set | "drop" Drop | "show" Show | "new" Item | "old" Member | "with" Param;
    Get -> "all" ";" | Name "." Name;
    Set -> "all" Sum | Name "=" Sum;
    Drop -> "all" "!" | Name ("," Name)* ","?;
    Show -> "as" Name ";" | Name ";" | "(" Sum ")" | "(" ")";
    Item -> Marks "fn" | Marks "type";
    Member -> Marks "field" | Marks "method";
    Param -> Marks "self" | Marks Name;
    Marks -> "@"+;
    Sum -> Sum "+" Product | Product;
    Product -> Product "*" Atom | Atom;
    Atom -> Name | Name "(" ")" | "[" Name ("," Name)* ","? "]";
    Name -> NAME | "all" | "as";
}

fn main() {}
