mod size;
mod suite;
mod syntax;
