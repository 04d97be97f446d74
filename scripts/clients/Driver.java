// Runs the commands of scripts/check-clients.js, a line of JSON each, through OpenAPI Generator's classes and methods.
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.model.Problem;

public class Driver {
  static final ApiClient client = new ApiClient();
  static final ObjectMapper strict =
      client.getObjectMapper().copy().enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  public static void main(String[] words) throws Exception {
    client.setBasePath(words[0]).setBearerToken(words[1]);
    client.getObjectMapper().enable(JsonWriteFeature.ESCAPE_NON_ASCII.mappedFeature());
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      System.out.write(strict.writeValueAsBytes(reply(strict.readTree(line))));
      System.out.println();
    }
  }

  static Map<String, Object> reply(JsonNode command) {
    try {
      if (!command.has("schema")) return Map.of("value", call(command));
      var type = Class.forName("org.openapitools.client.model." + command.get("schema").asText());
      return Map.of("value", strict.valueToTree(strict.treeToValue(command.get("value"), type)));
    } catch (Exception error) {
      return Map.of("error", String.valueOf(error.getCause() == null ? error : error.getCause()));
    }
  }

  static Object call(JsonNode command) throws Exception {
    var tag = command.get("tag").asText();
    var name = Character.toUpperCase(tag.charAt(0)) + tag.substring(1) + "Api";
    var api = Class.forName("org.openapitools.client.api." + name);
    var arguments = command.get("arguments");
    Method method = Arrays.stream(api.getMethods())
        .filter(each -> each.getName().equals(command.get("operationId").asText()))
        .filter(each -> each.getParameterCount() == arguments.size())
        .findFirst().orElseThrow();
    var values = new Object[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = strict.treeToValue(arguments.get(i), method.getParameterTypes()[i]);
    }
    try {
      var value = method.invoke(api.getConstructor(ApiClient.class).newInstance(client), values);
      return value instanceof File file ? Files.readString(file.toPath()) : value;
    } catch (InvocationTargetException error) {
      if (!(error.getCause() instanceof ApiException refusal) || refusal.getResponseBody() == null) throw error;
      return strict.readValue(refusal.getResponseBody(), Problem.class);
    }
  }
}
