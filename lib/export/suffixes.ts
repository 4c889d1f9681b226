/** The suffix of the precompressed file for each coding. */
export const CODING_SUFFIXES = { br: '.br', zstd: '.zst', gzip: '.gz', deflate: '.zz', identity: '' };
