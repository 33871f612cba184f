// Reads lines of a simple type and values, separated by tabs and escaped as in XML. Answers each
// with "faulty", or with a 1 for each valid value and a 0 for each other.
import java.io.*;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import org.xml.sax.SAXException;

public class XercesValues {
  static StreamSource source(String text) {
    return new StreamSource(new StringReader(text));
  }

  static String judge(SchemaFactory factory, String[] fields) throws IOException {
    Validator validator;
    try {
      String schema = "<schema xmlns='%s'><element name='v'>%s</element></schema>";
      validator =
          factory
              .newSchema(source(String.format(schema, XMLConstants.W3C_XML_SCHEMA_NS_URI, fields[0])))
              .newValidator();
    } catch (SAXException fault) {
      return "faulty";
    }
    StringBuilder verdicts = new StringBuilder();
    for (int i = 1; i < fields.length; i++) {
      try {
        validator.validate(source("<v>" + fields[i] + "</v>"));
        verdicts.append(1);
      } catch (SAXException mistake) {
        verdicts.append(0);
      }
    }
    return verdicts.toString();
  }

  public static void main(String[] args) throws Exception {
    SchemaFactory factory = SchemaFactory.newDefaultInstance();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = input.readLine()) != null; )
      System.out.println(judge(factory, line.split("\t", -1)));
  }
}
