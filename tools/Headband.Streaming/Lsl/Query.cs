using System.Xml;
using System.Xml.XPath;

namespace Headband.Streaming.Lsl;

/// <summary>An inlet's query: an XPath 1.0 predicate on a stream's header.</summary>
internal static class Query
{
    public const int MostBytes = 4096;

    /// <summary>False too for a query that is malformed, or that takes more work than any honest one.</summary>
    public static bool Matches(string query, XPathNavigator header)
    {
        try
        {
            return query.Length == 0 || new Metered(header.Clone(), new Meter()).Evaluate($"boolean({query})") is true;
        }
        catch (Exception wrong) when (wrong is XPathException or ArgumentException or InvalidCastException or FormatException)
        {
            return false;
        }
    }

    private sealed class Meter
    {
        // A search of the whole header takes a few hundred.
        private int _stepsLeft = 20_000;

        public T Charge<T>(T result, int steps = 1) =>
            (_stepsLeft -= steps) >= 0 ? result : throw new XPathException("The query takes too long.");
    }

    /// <summary>Each nested predicate multiplies the work, so forty characters could otherwise take hours.</summary>
    private sealed class Metered(XPathNavigator inner, Meter meter) : XPathNavigator
    {
        private const int CharactersInAStep = 8;

        public override string Value => meter.Charge(inner.Value, 1 + (inner.Value.Length / CharactersInAStep));

        public override XmlNameTable NameTable => inner.NameTable;

        public override XPathNodeType NodeType => inner.NodeType;

        public override string LocalName => inner.LocalName;

        public override string Name => inner.Name;

        public override string NamespaceURI => "";

        public override string Prefix => "";

        public override string BaseURI => "";

        public override bool IsEmptyElement => inner.IsEmptyElement;

        private XPathNavigator Inner => inner;

        public override XPathNavigator Clone() => meter.Charge(new Metered(inner.Clone(), meter));

        public override bool IsSamePosition(XPathNavigator other) => other is Metered same && inner.IsSamePosition(same.Inner);

        public override bool MoveTo(XPathNavigator other) => meter.Charge(other is Metered same && inner.MoveTo(same.Inner));

        public override bool MoveToFirstChild() => meter.Charge(inner.MoveToFirstChild());

        public override bool MoveToNext() => meter.Charge(inner.MoveToNext());

        public override bool MoveToPrevious() => meter.Charge(inner.MoveToPrevious());

        public override bool MoveToParent() => meter.Charge(inner.MoveToParent());

        // A header has no attributes, namespaces or ids.
        public override bool MoveToFirstAttribute() => false;

        public override bool MoveToNextAttribute() => false;

        public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToId(string id) => false;
    }
}
