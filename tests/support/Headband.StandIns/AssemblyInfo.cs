using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Headband.Board.Nano")]
[assembly: InternalsVisibleTo("NFUnitTest")]
