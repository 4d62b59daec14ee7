import io.substrait.isthmus.SqlToSubstrait;
import io.substrait.isthmus.sql.SubstraitCreateStatementParser;
import io.substrait.plan.PlanProtoConverter;
import java.lang.ProcessBuilder.Redirect;

/** Turns SQL into a Substrait plan with Isthmus, and pipes the plan to `millrace run`. */
public class GrainByMill {
  public static void main(String[] args) throws Exception {
    var catalog = SubstraitCreateStatementParser.processCreateStatementsToCatalog(
        "CREATE TABLE mills (id INTEGER, name VARCHAR, river VARCHAR)",
        "CREATE TABLE deliveries (mill_id INTEGER, grain VARCHAR, \"DAY\" DATE, tonnes DECIMAL(9, 2))");
    var plan = new SqlToSubstrait().convert("""
        SELECT name AS mill, river, count(*) AS deliveries, sum(tonnes) AS tonnes
        FROM deliveries JOIN mills ON mill_id = id
        WHERE "DAY" >= DATE '2024-01-01'
        GROUP BY name, river
        ORDER BY 4 DESC
        """, catalog);

    // With the package installed, the command is `millrace` in place of `node dist/cli/main.js`.
    var millrace = new ProcessBuilder("node", "dist/cli/main.js", "run", "-", "--tables", "examples/data")
        .redirectOutput(Redirect.INHERIT)
        .redirectError(Redirect.INHERIT)
        .start();
    try (var input = millrace.getOutputStream()) {
      new PlanProtoConverter().toProto(plan).writeTo(input);
    }
    System.exit(millrace.waitFor());
  }
}
