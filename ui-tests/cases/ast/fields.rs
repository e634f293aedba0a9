trait Maker {
    type Node;
    fn make(&self) -> Self::Node;
}

ll1::grammar! {
    #![ast]
    context<M: Maker> maker: &M;
    token NAME = "[a-z]+";
    token NUM: u8 = "[0-9]+" => { text.parse()? };
    Start -> (value:NAME | value:NUM) sign:("+" => { 1 } | "-" => { -1 }) Made Missing;
    Made: M::Node -> "m" => { maker.make() };
}

fn main() {}
