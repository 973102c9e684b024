using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Headband.Firmware")]
[assembly: InternalsVisibleTo("Headband.Hal.Esp32")]
[assembly: InternalsVisibleTo("Headband.Board.Desktop")]
[assembly: InternalsVisibleTo("Headband.Board.Nano")]

namespace Headband.Hal;

/// <summary>The power of a board that its user cannot wake. It sleeps to save a flat cell, but never for idleness.</summary>
internal interface IButtonless : IPower
{
}
