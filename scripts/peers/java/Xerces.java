// With arguments, it is a command: it validates DOCUMENT… against SCHEMA, and fails if one is invalid.
//
// Without, it answers each line of its input with a line. The fields, separated by tabs, are the text
// of a schema and of its documents. The answer is "faulty" and the rule that the schema breaks, or a 1
// for each valid document and a 0 for each other.
import java.io.*;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import org.xml.sax.SAXException;

public class Xerces {
  static final SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);

  static StreamSource source(String text) {
    return new StreamSource(new StringReader(text));
  }

  static boolean isValid(Validator validator, String text) throws IOException {
    try {
      validator.validate(source(text));
      return true;
    } catch (SAXException fault) {
      return false;
    }
  }

  static String judge(String[] fields) throws IOException {
    Validator validator;
    try {
      validator = factory.newSchema(source(fields[0])).newValidator();
    } catch (SAXException fault) {
      return "faulty " + fault.getMessage().replaceFirst("(?s):.*", "");
    }
    StringBuilder verdicts = new StringBuilder();
    for (int i = 1; i < fields.length; i++) verdicts.append(isValid(validator, fields[i]) ? 1 : 0);
    return verdicts.toString();
  }

  public static void main(String[] args) throws Exception {
    if (args.length > 0) {
      Validator validator = factory.newSchema(new File(args[0])).newValidator();
      for (int i = 1; i < args.length; i++) validator.validate(new StreamSource(new File(args[i])));
      return;
    }
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = input.readLine()) != null; ) System.out.println(judge(line.split("\t")));
  }
}
