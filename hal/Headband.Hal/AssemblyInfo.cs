using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Headband.Firmware")]
[assembly: InternalsVisibleTo("Headband.Hal.Esp32")]
[assembly: InternalsVisibleTo("Headband.Board.Desktop")]
[assembly: InternalsVisibleTo("Headband.Board.Nano")]
[assembly: InternalsVisibleTo("Headband.Ring")]
[assembly: InternalsVisibleTo("Headband.App")]
[assembly: InternalsVisibleTo("Headband.Simulator")]
[assembly: InternalsVisibleTo("Headband.Hal.Tests")]
[assembly: InternalsVisibleTo("Headband.Benches")]
[assembly: InternalsVisibleTo("Headband.Conformance")]
[assembly: InternalsVisibleTo("NFUnitTest")]
