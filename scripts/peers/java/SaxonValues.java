import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.StringReader;
import java.util.StringJoiner;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.s9api.*;

/** Reads a document, and then an expression a line. Prints the items of each, or its error's code. */
public class SaxonValues {
    public static void main(String[] arguments) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        PrintStream output = new PrintStream(System.out, true, "UTF-8");
        Processor processor = new Processor(false);
        XdmNode document =
            processor.newDocumentBuilder().build(new StreamSource(new StringReader(input.readLine())));
        XPathCompiler compiler = processor.newXPathCompiler();
        compiler.declareNamespace("p", "urn:p");
        for (String line; (line = input.readLine()) != null;) {
            try {
                StringJoiner items = new StringJoiner("|");
                for (XdmItem item : compiler.evaluate(line, document)) items.add(item.getStringValue());
                output.println(items);
            } catch (SaxonApiException error) {
                output.println(error.getErrorCode().getLocalName());
            }
        }
    }
}
