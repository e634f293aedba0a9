mod frames;
mod redis;
mod size;

use crate::decoder::Decoder;

/// The frames of a stream that comes in chunks of this size, and last its error, if it has one.
fn decode(stream: &[u8], chunk_size: usize, limit: usize) -> Vec<String> {
    let (mut decoder, mut lines) = (Decoder::new(limit), Vec::new());
    let outcome = stream.chunks(chunk_size).try_for_each(|chunk| {
        decoder.reader.push(chunk);
        while let Some(frame) = decoder.next_frame()? {
            lines.push(frame.to_string());
        }
        Ok(())
    });
    lines.extend(outcome.and_then(|()| decoder.finish()).err().map(|error| error.to_string()));
    lines
}
