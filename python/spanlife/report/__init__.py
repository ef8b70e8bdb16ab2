"""Pages and workbooks. Users reach them through `Results.write` and `reproduce --out`."""

__all__: list[str] = []
