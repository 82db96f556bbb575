//! Brightness, and colours under a [`ColorMode`].

use super::Scene;
use crate::model::{Rgb, Rgba};
use crate::output::format::ColorMode;

impl Rgb {
    pub(super) fn brightness(self) -> u8 {
        ((77 * u32::from(self.0) + 150 * u32::from(self.1) + 29 * u32::from(self.2) + 128) >> 8) as u8
    }

    /// This colour laid over another; `opacity` 255 hides the other.
    #[inline]
    pub(crate) fn over(self, ground: Rgb, opacity: u8) -> Rgb {
        let opacity = u32::from(opacity);
        let mix =
            |top: u8, under: u8| ((u32::from(top) * opacity + u32::from(under) * (255 - opacity) + 127) / 255) as u8;
        Rgb(mix(self.0, ground.0), mix(self.1, ground.1), mix(self.2, ground.2))
    }

    /// Black text cannot be read on a very dark colour and turns white. On black itself it is hidden on purpose.
    pub(crate) fn legible_on(self, ground: Rgb) -> Rgb {
        let too_dark = ground != Rgb::BLACK && ground.brightness() < 64;
        if self == Rgb::BLACK && too_dark { Rgb::WHITE } else { self }
    }
}

impl ColorMode {
    /// The colour of an area.
    pub(super) fn fill(self, color: Rgb) -> Rgb {
        match self {
            Self::Color => color,
            Self::Grey => Rgb(color.brightness(), color.brightness(), color.brightness()),
            Self::BlackWhite => Rgb::WHITE,
        }
    }

    /// The colour of a line or of text. What has the colour of its ground stays unseen.
    pub(super) fn ink(self, color: Rgb, ground: Rgb) -> Rgb {
        if self == Self::BlackWhite && color != ground { Rgb::BLACK } else { self.fill(color) }
    }
}

impl Scene<'_> {
    /// [`ColorMode::fill`], with the opacity kept.
    pub(super) fn tint(&self, color: Rgba) -> Rgba {
        Rgba { rgb: self.colors.fill(color.rgb), ..color }
    }

    /// [`ColorMode::ink`], with the opacity kept.
    pub(super) fn ink(&self, color: Rgba, ground: Rgb) -> Rgba {
        Rgba { rgb: self.colors.ink(color.rgb, ground), ..color }
    }
}
