//! From the bytes of an icon file to its pixels.

use std::error::Error;
use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::pixels::{Pixels, check_size};
use super::{Icon, SvgReader, netpbm};

/// With what the icon lacks, if it is drawn only in part.
pub(super) fn icon(number: usize, bytes: &[u8], read_svg: SvgReader) -> Result<(Icon, Option<&'static str>), String> {
    let is_xml = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start().starts_with(b"<");
    let ((width, height, rgba), density, lack) = if is_xml {
        let rendered = read_svg(bytes)?;
        (rendered.pixels, rendered.density, rendered.lack)
    } else {
        (read_bitmap(bytes)?, 1.0, None)
    };
    let png = encode_png(width, height, &rgba).map_err(|error| error.to_string())?;
    Ok((Icon { number, width, height, density, rgba, png }, lack))
}

/// The kind of file is told from its start.
pub(crate) fn read_bitmap(bytes: &[u8]) -> Result<Pixels, String> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => read_png(bytes),
        [0xff, 0xd8, ..] => read_jpeg(bytes),
        [b'G', b'I', b'F', ..] => read_gif(bytes),
        [b'P', b'1'..=b'6', ..] => return netpbm::read(bytes),
        _ => return Err("it is not a PNG, JPEG, GIF, SVG, PBM, PGM or PPM file".to_owned()),
    }
    .map_err(|error| error.to_string().trim_end().to_owned())
}

pub(crate) fn encode_png(width: u32, height: u32, rgba: &[u8]) -> Result<Vec<u8>, png::EncodingError> {
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, width, height);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgba)?;
    writer.finish()?;
    Ok(png)
}

fn read_jpeg(bytes: &[u8]) -> Result<Pixels, Box<dyn Error>> {
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers()?;
    let (width, height) = decoder.info().map(|info| (info.width.into(), info.height.into())).unwrap_or_default();
    check_size(width, height)?;
    let samples = decoder.decode()?;
    if samples.len() != 3 * (width * height) as usize {
        return Err("its kind of colours cannot be read".into());
    }
    Ok((width, height, samples.as_chunks().0.iter().flat_map(|&[red, green, blue]| [red, green, blue, 255]).collect()))
}

/// The first frame, at its place on a clear ground.
fn read_gif(bytes: &[u8]) -> Result<Pixels, Box<dyn Error>> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(bytes)?;
    let (width, height) = (u32::from(decoder.width()), u32::from(decoder.height()));
    check_size(width, height)?;
    let frame = decoder.read_next_frame()?.ok_or("it holds no picture")?;
    let mut rgba = vec![0; 4 * (width * height) as usize];
    let rows = rgba.chunks_mut(4 * width as usize).skip(frame.top.into());
    for (row, line) in rows.zip(frame.buffer.chunks(4 * usize::from(frame.width.max(1)))) {
        row.iter_mut().skip(4 * usize::from(frame.left)).zip(line).for_each(|(byte, new)| *byte = *new);
    }
    Ok((width, height, rgba))
}

pub(crate) fn read_png(bytes: &[u8]) -> Result<Pixels, Box<dyn Error>> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    check_size(reader.info().width, reader.info().height)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples)?;
    let rgba = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples()).flat_map(|pixel| match *pixel {
        [grey] => [grey, grey, grey, 255],
        [grey, alpha] => [grey, grey, grey, alpha],
        _ => [pixel[0], pixel[1], pixel[2], pixel.get(3).copied().unwrap_or(255)],
    });
    Ok((frame.width, frame.height, rgba.collect()))
}
