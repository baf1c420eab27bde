//! The manual. Start with the [`tutorial`].

macro_rules! pages {
    ($($(#[$condition:meta])? $name:ident $file:literal,)*) => {$(
        $(#[$condition])?
        // Of two definitions of a link the first counts, so these replace the page's own.
        #[doc = "[attributes]: crate::manual::attributes"]
        #[doc = "[editors]: crate::manual::editors"]
        #[doc = "[errors]: crate::manual::errors"]
        #[doc = "[groups]: crate::manual::groups"]
        #[doc = "[guarantees]: crate::manual::guarantees"]
        #[doc = "[modes]: crate::manual::modes"]
        #[doc = "[parsers]: crate::manual::parsers"]
        #[doc = "[recipes]: crate::manual::recipes"]
        #[doc = "[stream-recipes]: crate::manual::stream_recipes"]
        #[doc = "[streaming]: crate::manual::streaming"]
        #[doc = "[tutorial]: crate::manual::tutorial"]
        #[doc = ""]
        #[doc = include_str!(concat!("../", $file))]
        pub mod $name {}
    )*};
}

pages! {
    attributes "docs/attributes.md",
    #[cfg(any(not(doctest), feature = "document"))]
    editors "docs/editors.md",
    errors "docs/errors.md",
    from_flex "docs/from-flex.md",
    from_logos "docs/from-logos.md",
    groups "docs/groups.md",
    guarantees "docs/guarantees.md",
    modes "docs/modes.md",
    parsers "docs/parsers.md",
    recipes "docs/recipes.md",
    stream_recipes "docs/stream-recipes.md",
    streaming "docs/streaming.md",
    targets "docs/targets.md",
    tutorial "docs/tutorial.md",
}

// These link to files of the repository, so they are only tested.
#[cfg(doctest)]
pages! {
    how_it_works "docs/how-it-works.md",
    readme "README.md",
}
