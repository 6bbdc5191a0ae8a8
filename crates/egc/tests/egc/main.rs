//! The decoder, through its public interface.

mod air;
mod bench;
mod corpus;
mod frames;
mod limits;
mod link;
mod plain_text;
mod print_outs;
mod provider;
mod repeats;
mod satdump;
mod sentences;
mod streams;
