ll1::grammar! {
    token NUM: u32 = r"[0-9]+" => { text.parse()? };

    Size: u32 -> n:NUM "k" => { n << 10 }
               | n:NUM "m" => { n << 20 }
               | NUM;
}

fn main() {}
