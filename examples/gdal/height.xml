<GDAL_WMS>
  <!-- Tile 0/0/0 of a world as one 16-bit raster: 0 is -10000 m and 65535 is 10000 m.
       Coordinates are the world's metres, with y negated because GDAL's points north.
       TileLevel is the zoom that is read at full resolution. -->
  <Service name="TMS">
    <ServerUrl>http://127.0.0.1:8080/v2/earth/1/height/${z}/${x}/${y}.png</ServerUrl>
  </Service>
  <DataWindow>
    <UpperLeftX>0</UpperLeftX>
    <UpperLeftY>0</UpperLeftY>
    <LowerRightX>33554432</LowerRightX>
    <LowerRightY>-33554432</LowerRightY>
    <TileLevel>12</TileLevel>
    <TileCountX>1</TileCountX>
    <TileCountY>1</TileCountY>
    <YOrigin>top</YOrigin>
  </DataWindow>
  <BlockSizeX>256</BlockSizeX>
  <BlockSizeY>256</BlockSizeY>
  <BandsCount>1</BandsCount>
  <DataType>UInt16</DataType>
</GDAL_WMS>
