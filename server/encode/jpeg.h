// The settings that JPEG tiles and exported JPEG images share.
#ifndef SERVER_ENCODE_JPEG_H
#define SERVER_ENCODE_JPEG_H

#include <stdio.h>

#include <jpeglib.h>

// Starts an image of PIXEL_RGB8 rows on a codec that has its destination. Like any call of libjpeg,
// it fails through the codec's error handler.
void encode_jpeg_start(struct jpeg_compress_struct *codec, int width, int height);

#endif
